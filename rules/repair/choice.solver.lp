% The fewest edits that make a circuit hold for the wanted documents, with the fewest other new hits.
%
% Documents that no gate or edit tells apart form a class. Facts:
%   class(Class, Size)      wanted(Class)      avoided(Class)      root(Gate)
%   gate(Gate, Kind)        part(Gate, Part)
%   member(Class, Set)      given(Gate, Set)                       edit(Edit, Gate, Set)
%   clash(Edit, Edit)       new_term(Edit)     kind(Edit, Kind)    excess(Edit, Excess)
% The set `every` has all the classes.

#defined avoided/1.  #defined clash/2.  #defined new_term/1.
#defined part/2.  #defined given/2.

% Every class is in the set `every`.
member(Class, every) :- class(Class, _).

% Any edits may be chosen, but not two that change the same thing.
{ chosen(Edit) } :- edit(Edit, _, _).
:- chosen(One), chosen(Other), clash(One, Other).

% A later offer may be asked to bring in no new term.
#external only_changes.
:- only_changes, chosen(Edit), new_term(Edit).

% A gate holds for its own documents, for those that a chosen edit adds, and as its parts decide.
sure(Class, Gate) :- given(Gate, Set), member(Class, Set).
gains(Gate, Set) :- chosen(Edit), edit(Edit, Gate, Set).

holds(Class, Gate) :- sure(Class, Gate).
holds(Class, Gate) :- gains(Gate, Set), member(Class, Set), not sure(Class, Gate).
holds(Class, Gate) :- gate(Gate, any), part(Gate, Part), holds(Class, Part).
holds(Class, Gate) :- gate(Gate, all), class(Class, _), holds(Class, Part) : part(Gate, Part).
holds(Class, Gate) :- gate(Gate, none), class(Class, _), not holds(Class, Part) : part(Gate, Part).

% The question must find every wanted document, and no avoided one.
hit(Class) :- root(Gate), holds(Class, Gate).
new_hits(Class, Size) :- hit(Class), class(Class, Size).
:- wanted(Class), not hit(Class).
:- avoided(Class), hit(Class).

% Fewest edits first; then fewest new hits, fewest new terms, and the least dropped or overdone.
#minimize{ 1@3, Edit : chosen(Edit) }.
#minimize{ Size@2, Class : hit(Class), class(Class, Size) }.
#minimize{ 1@1, Edit : chosen(Edit), new_term(Edit) }.
#minimize{ Excess@0, Edit : chosen(Edit), excess(Edit, Excess) }.

% A later offer must differ from this one in more than an amount.
chosen_kind(Kind) :- chosen(Edit), kind(Edit, Kind).

#show chosen/1.
#show chosen_kind/1.
#show new_hits/2.
