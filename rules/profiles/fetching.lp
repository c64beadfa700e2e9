% What to ask PubMed for, so that every paper that a profile could select is downloaded.
%
% This selects nothing. Vetoes, roles and weights are left to the profile's own rules, which judge
% the papers once they are loaded.

%- A paper needs one term from each group of a TOML profile, whose weighted terms count as one group,
needed_term(Profile, Part, Term) :- listed(Profile, Part, Term, _, _), Part != veto.
%- or one of the interests of a profile on cards.
needed_term(Profile, any, Term) :- interest(Profile, Term), not listed(Profile, _, _, _, _).

%- PubMed knows what is under a term of MeSH's trees. The terms under any other must be named to it.
named_with(Term, Narrower) :- posts_on(Narrower, Term), not placed(Term, _).

%- PubMed knows a term by its label, without the thesaurus's name that tells it from a namesake.
sent_as(Term, Label) :- own_name(Concept, Term), label(Concept, Label).
%- A term from outside MeSH's trees also takes the papers whose heading is one of its synonyms.
sent_as(Term, Label) :-
    see(Synonym, Term), not placed(Term, _), own_name(Concept, Synonym), label(Concept, Label).
