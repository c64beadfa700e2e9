% The edits that are worth trying on a profile, for each document that it should select.
%
% These rules only propose. Whether some edits together select a document is found by running the
% edited profile through the rules in profiles/.

#defined repaired_profile/1.

%- The profile under repair, and each document that it should select.
should_select(Profile, Document) :- repaired_profile(Profile), asked_about(Document).

%- A saved question is repaired as any other, so in a trial of its vetoes it finds everything.
answered(Profile, Document) :- option(trial), profile(Profile, _, _, question), considered(Document).

% ---- A profile's entries, in one form for all kinds. The part says where in the profile one stands.

%- In TOML, the part is a group's number, or weighted, or veto.
profile_entry(Profile, Part, Label, Role, Weight) :- listed_term(Profile, Part, Label, Role, Weight).

%- On AID's cards it is the term's code.
profile_entry(Profile, Concept, Label, Role, Weight) :- aid_card(Profile, Concept, Label, Role, Weight).

%- On Kodak's it is the control value.
profile_entry(Profile, Value, Descriptor, Sub, 0) :- descriptor_card(Profile, Descriptor, Sub, Value).

%- SIDAR's codes are all alike.
profile_entry(Profile, none, Code, none, 0) :- interest_code(Profile, Code).

% ---- New entries, each with the number of documents that have its term

%- A group that the document has no term of.
unmet_group(Profile, Document, Group) :-
    should_select(Profile, Document), term_group(Profile, Group, _), not has_listed(Profile, Document, Group, _, _, _).

%- Any term that the document is about could join that group,
addable(Document, Group, Term) :- unmet_group(_, Document, Group), about(Document, Term).

%- or be given a weight, if it has none yet.
addable(Document, weighted, Term) :-
    should_select(Profile, Document), profile(Profile, _, _, weights), about(Document, Term),
    not listed(Profile, weighted, Term, none, _).

%- AID's cards need the term's code.
addable(Document, Concept, Term) :-
    should_select(Profile, Document), profile(Profile, _, _, aid), about(Document, Term),
    named(Concept, Term), term_code(Concept, _), not aid_card(Profile, Concept, _, none, _).

%- Each of those finds the documents that are about it.
could_add(Document, Part, Term, Count) :- addable(Document, Part, Term), addable_spread(Term, Count).

%- How many those are.
addable_spread(Term, Count) :- addable(_, _, Term), Count = #count { Any : about(Any, Term) }.

%- Kodak's group of absolute interest is open to any subprofile,
open_value(Profile, Document, 99) :- should_select(Profile, Document), profile(Profile, _, _, kodak).

%- and so is each of its own groups that the document has no descriptor of.
open_value(Profile, Document, Value) :-
    should_select(Profile, Document), has_group(Profile, Value), Value > 0, not has_value(Profile, Document, Value).

%- A descriptor of the document could join such a group.
could_add(Document, Value, Term, Count) :-
    open_value(_, Document, Value), indexed(Document, _, Term, _), descriptor_spread(Term, Count).

%- It finds the documents that are indexed with it.
descriptor_spread(Term, Count) :-
    open_value(_, Document, _), indexed(Document, _, Term, _), Count = #count { Any : indexed(Any, _, Term, _) }.

%- Any of its keyword codes could join a SIDAR profile.
could_add(Document, none, Code, Count) :-
    should_select(Profile, Document), profile(Profile, _, _, sidar), assigned(Document, _, Code, _, _),
    Count = #count { Any : assigned(Any, _, Code, _, _) }.

% ---- Changes to an entry: its part, label and role, and then the label and role that it would get

%- An entry of an unmet group could lose its role,
could_change(Document, Group, Label, Role, Label, none) :-
    unmet_group(Profile, Document, Group), listed_term(Profile, Group, Label, Role, _), Role != none,
    spells(Label, Term), about(Document, Term).

%- or give way to a broader term that the document is about.
could_change(Document, Group, Label, Role, Broader, Role) :-
    unmet_group(Profile, Document, Group), listed_term(Profile, Group, Label, Role, _),
    spells(Label, Term), posts_on(Term, Broader), about(Document, Broader).

%- A descriptor could lose its subdescriptor.
could_change(Document, Value, Descriptor, Sub, Descriptor, any) :-
    open_value(Profile, Document, Value), descriptor_card(Profile, Descriptor, Sub, Value), Sub != any,
    descriptor_term(Descriptor, Term), indexed(Document, _, Term, _).

% ---- Weights to raise, and vetoes to drop

%- The entries of a TOML profile whose terms the document has.
met_entry(Document, Part, Label, Role) :-
    should_select(Profile, Document), listed_term(Profile, Part, Label, Role, _), spells(Label, Term),
    has_listed(Profile, Document, Part, Term, _, _).

%- Such a term could weigh more,
could_raise(Document, weighted, Label, Role) :- met_entry(Document, weighted, Label, Role).

%- and so could one on AID's cards.
could_raise(Document, Concept, Label, Role) :-
    should_select(Profile, Document), aid_card(Profile, Concept, Label, Role, _), coded_term(Concept, Label, Term),
    aid_match(Profile, Document, _, Term, Role, _).

%- A veto on such a term could go,
could_drop(Document, veto, Label, Role) :- met_entry(Document, veto, Label, Role).

%- and so could Kodak's.
could_drop(Document, -99, Descriptor, Sub) :-
    should_select(Profile, Document), descriptor_card(Profile, Descriptor, Sub, -99), descriptor_term(Descriptor, Term),
    kodak_match(Profile, Document, Term, _, -99).
