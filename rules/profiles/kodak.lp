% Kodak's profiles: groups of descriptors, told apart by their control values.
%
%    99+           any one selects the document
%    11+ 90+       one of each does
%    01+ 10+ 90+   one of each does
%    99-           any one vetoes it
%
% Descriptors match as indexed, with no generic posting.

% A descriptor, its subdescriptor or else any, and its control value.
#defined descriptor_card/4.

% String work: the key of the first so many characters of a longer text.
#defined clipped/3.

%: mute descriptor_term(Descriptor, Name)

%- A descriptor names the term that it spells,
descriptor_term(Descriptor, Term) :- descriptor_card(_, Descriptor, _, _), spells(Descriptor, Term).
%- and any that begins with the same 23 characters.
descriptor_term(Descriptor, Term) :-
    descriptor_card(_, Descriptor, _, _), folded(Descriptor, Key), clipped(Label, 23, Key),
    spells(Label, Term).

%: mute subdescriptor_role(Subdescriptor, Role)

%- A subdescriptor names a role,
subdescriptor_role(Written, Role) :- descriptor_card(_, _, Written, _), spells_role(Written, Role).
%- on 12 characters.
subdescriptor_role(Written, Role) :-
    descriptor_card(_, _, Written, _), folded(Written, Key), clipped(Label, 12, Key),
    spells_role(Label, Role).

%! the profile lists {Term} with control value {Value}.
kodak_entry(Term, any, Profile, Value) :-
    descriptor_card(Profile, Descriptor, any, Value), descriptor_term(Descriptor, Term).

%! the profile lists {Term}[, subdescriptor {Role},] with control value {Value}.
kodak_entry(Term, Role, Profile, Value) :-
    descriptor_card(Profile, Descriptor, Sub, Value), descriptor_term(Descriptor, Term),
    subdescriptor_role(Sub, Role).

%- A descriptor on its own matches whatever its subdescriptor,
kodak_match(Profile, Document, Term, any, Value) :-
    kodak_entry(Term, any, Profile, Value), indexed(Document, _, Term, _), considered(Document).

%- and one with a subdescriptor must have that too.
kodak_match(Profile, Document, Term, Role, Value) :-
    kodak_entry(Term, Role, Profile, Value), Role != any,
    indexed(Document, _, Term, Role), considered(Document).

%: has_value(Profile, Document, Value) {Document} {has a|has no} descriptor of control value {Value}.

%- The groups that a document has a descriptor of.
has_value(Profile, Document, Value) :- kodak_match(Profile, Document, _, _, Value).

%: mute has_group(Profile, Value)

%- The groups that a subprofile has.
has_group(Profile, Value) :- descriptor_card(Profile, _, _, Value).

% ---- The logic that was intended

%: traced conjoined(Profile, Document) {Document} {meets|does not meet} the profile's groups.

%! {Document} has a descriptor of absolute interest.
conjoined(Profile, Document) :- has_group(Profile, 99), has_value(Profile, Document, 99).

%! {Document} has one descriptor from each of two groups.
conjoined(Profile, Document) :-
    has_group(Profile, 11), has_value(Profile, Document, 11), has_value(Profile, Document, 90).

%! {Document} has one descriptor from each of three groups.
conjoined(Profile, Document) :-
    has_group(Profile, 1), has_value(Profile, Document, 1),
    has_value(Profile, Document, 10), has_value(Profile, Document, 90).

%: traced by_logic(Profile, Document) {Document} {passes|does not pass} the profile's logic.

%- Negation overrides all else.
by_logic(Profile, Document) :-
    has_group(Profile, _), conjoined(Profile, Document), not has_value(Profile, Document, -99).

% ---- The arithmetic of program SD-3002, which is not quite the same

%- What each control value adds to the sum.
worth(99, 101; -99, -500; 11, 11; 90, 90; 1, 1; 10, 10).

%: mute touched(Profile, Document) {Document} {has a|has no} descriptor of the profile.

%- A document with any descriptor of the subprofile.
touched(Profile, Document) :- has_value(Profile, Document, _).

%: control_sum(Profile, Document, Sum) {Document} {has a|has no} descriptor of the profile.

%- The sum over its matches.
control_sum(Profile, Document, Sum) :-
    touched(Profile, Document),
    Sum = #sum { Worth, Descriptor, Sub :
                 kodak_match(Profile, Document, Descriptor, Sub, Value), worth(Value, Worth) }.

%: ends_in_zero(Profile, Document) the sum {ends|does not end} in zero.

%- The second test.
ends_in_zero(Profile, Document) :- summed(Profile, Document, Sum), Sum \ 10 = 0.

%: ninefold(Profile, Document) without its last digit, the sum {is|is not} a multiple of 9.

%- The third test.
ninefold(Profile, Document) :- summed(Profile, Document, Sum), Sum / 10 \ 9 = 0.

%: mute summed(Profile, Document, Sum)

%- The sum, where a proof has no need to show it again.
summed(Profile, Document, Sum) :- control_sum(Profile, Document, Sum).

%: traced by_arithmetic(Profile, Document) {Document} {passes|does not pass} SD-3002's three tests.

%! {Document} passes SD-3002's three tests: {Sum} is at least 101.
by_arithmetic(Profile, Document) :-
    has_group(Profile, _), control_sum(Profile, Document, Sum), Sum >= 101,
    not ends_in_zero(Profile, Document), not ninefold(Profile, Document).

% ---- The choice between them

%- The logic, unless the run asks otherwise.
judged_by(Profile, logic) :- profile(Profile, _, _, kodak), not option(arithmetic).
%- The arithmetic.
judged_by(Profile, arithmetic) :- profile(Profile, _, _, kodak), option(arithmetic).

%! profile {Profile} selects {Document}.
scored(Profile, Document, none, Sum) :-
    judged_by(Profile, logic), by_logic(Profile, Document), summed(Profile, Document, Sum).

%! profile {Profile} selects {Document}.
scored(Profile, Document, none, Sum) :-
    judged_by(Profile, arithmetic), by_arithmetic(Profile, Document), summed(Profile, Document, Sum).

%- The hit descriptors.
matched(Profile, Document, none, Term) :- kodak_match(Profile, Document, Term, _, _).

%- Any descriptor but a veto shows an interest.
interest(Profile, Term) :- kodak_entry(Term, _, Profile, Value), Value > 0.

% ---- The bulletin that a notice refers to

% The month, as YYYYMM, that a run of the alerts was told its bulletin has. It goes on all that run's notices.
#defined run_bulletin/2.

%- Otherwise a document is in the bulletin that its record names,
bulletin_month(Document, Date / 100) :- date(Document, bulletin, Date).
%- or else in that of the month when it was loaded.
bulletin_month(Document, Date / 100) :- reported_date(Document, loaded, Date), not date(Document, bulletin, _).
