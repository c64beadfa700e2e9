% Faults in profiles, and who is interested in what.

%- How each kind of profile spells its terms. Where a code names the term, the spelling is no matter.
profile_spelling(Profile, Written) :- aid_card(Profile, Concept, Written, _, _), not named(Concept, _).
%- TOML.
profile_spelling(Profile, Written) :- listed_term(Profile, _, Written, _, _).

%- A spelling that leads to a term of the thesaurus or, if there is none, of some document.
sound_spelling(Written) :- profile_spelling(_, Written), spells(Written, Term), term(Term).
%- The same for Kodak's shortened descriptors.
sound_spelling(Descriptor) :- descriptor_term(Descriptor, Term), term(Term).
%- A retired term is there too, and has a fault of its own.
sound_spelling(Written) :- retired_spelling(_, Written).

%- The labels that a profile gives, on Kodak's cards too,
profile_label(Profile, Written) :- profile_spelling(Profile, Written).
%- as descriptors,
profile_label(Profile, Written) :- descriptor_card(Profile, Written, _, _).
%- may be those of a retired term.
retired_spelling(Profile, Written) :- profile_label(Profile, Written), folded(Written, Key), retired_meant(Key, _).

%- Where terms are looked for.
authority("the thesaurus") :- has_thesaurus.
%- Without a thesaurus.
authority("any document yet") :- not has_thesaurus.

%! "{Written}" is not in {Authority}.
profile_fault(Profile, term, Written) :-
    profile_spelling(Profile, Written), not sound_spelling(Written), authority(Authority).

%! "{Written}" is retired.
profile_fault(Profile, retired, Written) :- retired_spelling(Profile, Written).

%! "{Descriptor}" is not in {Authority}.
profile_fault(Profile, term, Descriptor) :-
    descriptor_card(Profile, Descriptor, _, _), not sound_spelling(Descriptor), authority(Authority).

%! "{Code}" is not in the thesaurus, nor in any document yet.
profile_fault(Profile, term, Code) :- interest_code(Profile, Code), not code_term(Code, _).

%! the role "{Role}" is not in the thesaurus, nor in any document yet.
profile_fault(Profile, role, Role) :- listed_term(Profile, _, _, Role, _), not spells_role(Role, _).

%! the subdescriptor "{Sub}" is not in the thesaurus, nor in any document yet.
profile_fault(Profile, role, Sub) :-
    descriptor_card(Profile, _, Sub, _), Sub != any, not subdescriptor_role(Sub, _).

%! the short number {Number} is not in the look-up table.
profile_fault(Profile, number, Number) :- short_card(Profile, Number, _), not look_up_card(Number, _, _).

%! there are cards for this profile, but no header card that adds it.
profile_fault(Profile, header, none) :- aid_part(Profile), not profile(Profile, _, _, _).

%- A term card,
aid_part(Profile) :- term_card(Profile, _, _, _, _).
%- a short card,
aid_part(Profile) :- short_card(Profile, _, _).
%- or a change to a hit level,
aid_part(Profile) :- level_card(Profile, _).
%- name or address.
aid_part(Profile) :- owner(Profile, _, _).

%! all its positive weights together come to {Most}, short of its hit level of {Level}.
profile_fault(Profile, level, Level) :-
    level_card(Profile, Level), profile(Profile, _, _, _),
    Most = #sum+ { Weight, Concept, Role : aid_card(Profile, Concept, _, Role, Weight);
                   Weight, Written, Role : listed_term(Profile, weighted, Written, Role, Weight) },
    Most < Level.

%- Each group of a conjunction needs the others.
needs(11, 90; 1, 10; 1, 90; 10, 1; 10, 90).

%! the conjunction is incomplete: control value {Value} needs {Missing} beside it.
profile_fault(Profile, conjunction, Missing) :-
    has_group(Profile, Value), needs(Value, Missing), not has_group(Profile, Missing).

%! the conjunction is incomplete: control value 90 needs 11, or 1 and 10, beside it.
profile_fault(Profile, conjunction, 11) :-
    has_group(Profile, 90), not has_group(Profile, 11), not has_group(Profile, 1), not has_group(Profile, 10).

%- The who-knows-what file: the profiles, inverted.
knows(Term, Recipient, Profile) :- interest(Profile, Term), profile(Profile, Recipient, _, _).
