% Profiles written in TOML. They apply generic posting, and take a document as a whole.

% A term of a numbered group, of the weighted list or of the veto list, with its role and weight.
#defined listed_term/5.
#defined term_group/3.

% A saved question is run as any other, and its hits and the terms that it names come back as facts.
#defined saved_question/3.
#defined question_term/2.

#defined answered/2.

%: mute listed(Profile, Part, Name, Role, Weight)

%- A listed term, by its preferred name.
listed(Profile, Part, Term, Role, Weight) :-
    listed_term(Profile, Part, Written, WrittenRole, Weight),
    spells(Written, Term), listed_role(WrittenRole, Role).

%- Its role.
listed_role(Written, Role) :- listed_term(_, _, _, Written, _), spells_role(Written, Role).

%- A document has a listed term,
has_listed(Profile, Document, Part, Term, none, Weight) :-
    listed(Profile, Part, Term, none, Weight), considered(Document), about(Document, Term).
%- in its role, if it has one.
has_listed(Profile, Document, Part, Term, Role, Weight) :-
    listed(Profile, Part, Term, Role, Weight), Role != none,
    considered(Document), about(Document, Term, Role).

%: vetoed(Profile, Document) {Document} {has a|has no} term that the profile vetoes.

%! the profile vetoes {Term}.
vetoed(Profile, Document) :- has_listed(Profile, Document, veto, Term, _, _).

%- The terms that count towards a match.
has_wanted(Profile, Document, Term) :- has_listed(Profile, Document, Part, Term, _, _), Part != veto.

%: mute has_any(Profile, Document) {Document} {has a|has no} term of the profile.

%- A document with any of them.
has_any(Profile, Document) :- has_wanted(Profile, Document, _).

%: lacks(Profile, Document, Group) {Document} {misses a|misses no} group.

%! {Document} has no term of group {Group}: {Terms}.
lacks(Profile, Document, Group) :-
    term_group(Profile, Group, Terms), has_any(Profile, Document),
    not has_listed(Profile, Document, Group, _, _, _).

%! profile {Profile} selects {Document}, because it has a term of every group.
scored(Profile, Document, none, Count) :-
    profile(Profile, _, _, groups), has_any(Profile, Document),
    Count = #count { Term : has_wanted(Profile, Document, Term) },
    not lacks(Profile, Document, _), not vetoed(Profile, Document).

%! profile {Profile} selects {Document}, because {Sum} reaches its hit level.
scored(Profile, Document, none, Sum) :-
    profile(Profile, _, _, weights), hit_level(Profile, Level), has_any(Profile, Document),
    Sum = #sum { Weight, Term, Role : has_listed(Profile, Document, weighted, Term, Role, Weight) },
    Sum >= Level, not vetoed(Profile, Document).

%! profile {Profile} selects {Document}.
scored(Profile, Document, none, 1) :-
    profile(Profile, _, _, question), answering(Profile, Document), not vetoed(Profile, Document).

%: answering(Profile, Document) {Document} {answers|does not answer} the saved question.

%! {Document} answers the saved question.
answering(Profile, Document) :- answered(Profile, Document), considered(Document).

%- A notice names the listed terms that the document has,
matched(Profile, Document, none, Term) :- has_wanted(Profile, Document, Term).
%- or the question's terms
matched(Profile, Document, none, Term) :-
    answering(Profile, Document), question_term(Profile, Term), about(Document, Term).
%- and words.
matched(Profile, Document, none, Word) :-
    answering(Profile, Document), question_term(Profile, Word), word(Document, _, _, Word).

%- Any term but a veto or a negative weight shows an interest.
interest(Profile, Term) :- listed(Profile, Part, Term, _, Weight), Part != veto, Weight >= 0.
