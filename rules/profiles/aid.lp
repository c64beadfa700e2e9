% Goodrich's Automatic Information Distribution: weighted terms, a link at a time.

% A term card: the term's section and code, its spelling, a role or none, and a weight.
#defined term_card/5.

% A short card gives a four-digit number, which the look-up table turns into a term.
#defined short_card/3.
#defined look_up_card/3.
#defined dropped_term/2.

%- A term card as punched,
aid_card(Profile, Concept, Written, Role, Weight) :- term_card(Profile, Concept, Written, Role, Weight).

%- or as expanded from a short card, unless a term card has replaced or deleted it.
aid_card(Profile, Concept, Written, none, Weight) :-
    short_card(Profile, Number, Weight), look_up_card(Number, Concept, Written),
    not term_card(Profile, Concept, _, none, _), not dropped_term(Profile, Concept).

%: mute coded_term(Concept, Written, Name)

%- A card's code names its term,
coded_term(Concept, Written, Term) :-
    aid_card(_, Concept, Written, _, _), named(Concept, Name), preferred(Name, Term).
%- or, if the thesaurus lacks the code, its spelling does.
coded_term(Concept, Written, Term) :-
    aid_card(_, Concept, Written, _, _), not named(Concept, _), spells(Written, Term).

%! the profile gives {Term}[, role {Role},] a weight of {Weight}.
weighs(Profile, Term, Role, Weight) :-
    aid_card(Profile, Concept, Written, Role, Weight), coded_term(Concept, Written, Term).

%- A card without a role matches the term in any role, and counts once.
aid_match(Profile, Document, Link, Term, none, Weight) :-
    weighs(Profile, Term, none, Weight), considered(Document), posted(Document, Link, Term, _).

%- A card with a role matches that role only.
aid_match(Profile, Document, Link, Term, Role, Weight) :-
    weighs(Profile, Term, Role, Weight), Role != none,
    considered(Document), posted(Document, Link, Term, Role).

%: mute aid_link(Profile, Document, Link) {Document} {has a|has no} term of the profile.

%- Each link that has a term of the profile is a document of its own.
aid_link(Profile, Document, Link) :- aid_match(Profile, Document, Link, _, _, _).

%: traced link_sum(Profile, Document, Link, Sum) {Document} {scores|scores nothing}.

%! [link {Link}|{Document}] scores {Sum}.
link_sum(Profile, Document, Link, Sum) :-
    profile(Profile, _, _, aid), aid_link(Profile, Document, Link),
    Sum = #sum { Weight, Term, Role : aid_match(Profile, Document, Link, Term, Role, Weight) }.

%! profile {Profile} selects {Document}, because {Sum} reaches its hit level.
scored(Profile, Document, Link, Sum) :-
    profile(Profile, _, _, aid), hit_level(Profile, Level),
    link_sum(Profile, Document, Link, Sum), Sum >= Level.

%- Every term that was weighed caused the match.
matched(Profile, Document, Link, Term) :- aid_match(Profile, Document, Link, Term, _, _).

%- A positive weight shows an interest.
interest(Profile, Term) :- weighs(Profile, Term, _, Weight), Weight > 0.
