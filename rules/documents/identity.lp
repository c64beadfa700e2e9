% Which records are one document. A load applies merged_into to the facts that it stores.
%
% Two records are joined by an identifier, by a user's decision, or because their citations match
% (likeness.lp). A document is a group of records that are joined, directly or through others.
%
% An entry is one record as loaded. Its rank is 0 if it is PubMed's own, 1 if the user gave its id,
% and 2 if it is from another export. In a pair of entries, the one with the lower key is first.

#defined entry/3.

% What `termrole duplicates merge` and `separate` were told of two entries: same or apart.
#defined decided/3.

% ---- Identifiers and decisions

%- A user has said that these are different papers.
kept_apart(One, Other) :- decided(One, Other, apart).

%! the two have the same PMID.
identified(One, Other) :- share(One, Other, pmid, _), not kept_apart(One, Other).

%! the two have the same source and report number.
identified(One, Other) :- share(One, Other, report, _), not kept_apart(One, Other).

%- The same, in either order.
identified_with(One, Other) :- identified(One, Other).
%- The other order.
identified_with(One, Other) :- identified(Other, One).

%- A record with the identifier of two that a user keeps apart must not join them again.
between(Entry) :- kept_apart(One, Other), identified_with(Entry, One), identified_with(Entry, Other).

% ---- Matches. A record that says little may match two papers, and must not join them.

%- Two records are different papers if there is evidence or a decision against them,
clash(One, Other) :- contrary(One, Other, _), not identified(One, Other), not decided(One, Other, same).
%- whatever else they have in common,
clash(One, Other) :- kept_apart(One, Other).
%- or if they do not match, and differ in their authors or in where they appeared.
clash(One, Other) :-
    differ(One, Other, Field), Field = (authors; journal; volume; issue; pages; year),
    not match(One, Other), not identified(One, Other), not decided(One, Other, same).

%- The matches that no user has overruled, in either order.
matches(One, Other) :- match(One, Other), not kept_apart(One, Other).
%- The other order.
matches(One, Other) :- match(Other, One), not kept_apart(Other, One).

%- A record that matches two that clash is left for a person to decide.
torn(Entry) :- clash(One, Other), matches(One, Entry), matches(Other, Entry).

%- So is one that has the identifier of one of two that a user keeps apart, and matches the other,
torn(Entry) :- kept_apart(One, Other), identified_with(One, Entry), matches(Other, Entry).
%- whichever way round.
torn(Entry) :- kept_apart(Other, One), identified_with(One, Entry), matches(Other, Entry).

%- The other matches stand for now.
stands(One, Other) :- matches(One, Other), not torn(One), not torn(Other).

%- They form chains. To save work, a chain starts only at an entry with no lower id beside it.
chain(Entry, Entry) :- stands(Entry, _), not inside_chain(Entry).
%- It has all that this entry reaches.
chain(First, Other) :- chain(First, Entry), stands(Entry, Other).

%- An entry that has a lower id beside it,
inside_chain(Entry) :- stands(Entry, Other), entry(Entry, Id, _), entry(Other, OtherId, _), OtherId < Id.
%- or the same id and a lower key.
inside_chain(Entry) :- stands(Entry, Other), entry(Entry, Id, _), entry(Other, Id, _), Other < Entry.

%- A longer chain may still lead from one paper to another,
broken(First) :- clash(One, Other), chain(First, One), chain(First, Other).
%- even if the two were never compared.
broken(First) :-
    chain(First, First), Kind = (pmid; doi),
    Values = #count { Value : chain(First, Entry), identifier(Entry, Kind, Value) }, Values > 1.

%- Then none of its matches is acted on.
disputed(Entry) :- broken(First), chain(First, Entry).

% ---- Joining

%! the two have the same id.
joined(One, Other) :- grade(One, Other, id, same).

%! you merged the two.
joined(One, Other) :- decided(One, Other, same), entry(One, _, _), entry(Other, _, _).

%- An identifier joins two records,
joined(One, Other) :- identified(One, Other), not between(One), not between(Other).

%- and so does a match that stands.
joined(One, Other) :- stands(One, Other), One < Other, not disputed(One).

%- The same, in either order.
joined_to(One, Other) :- joined(One, Other).
%- The other order.
joined_to(One, Other) :- joined(Other, One).

% ---- Which record gives the document its id

%- An entry cannot, if it is joined to one of better rank,
follows(Entry) :- joined_to(Entry, Other), entry(Entry, _, Rank), entry(Other, _, Better), Better < Rank.
%- or of the same rank and a lower id, which puts a PMID before a made id,
follows(Entry) :- joined_to(Entry, Other), entry(Entry, Id, Rank), entry(Other, Lower, Rank), Lower < Id.
%- or of the same id and a lower key.
follows(Entry) :- joined_to(Entry, Other), entry(Entry, Id, Rank), entry(Other, Id, Rank), Other < Entry.

%- Each of the rest heads a group,
group(Entry, Entry) :- joined_to(Entry, _), not follows(Entry).
%- which has all that it reaches.
group(Head, Other) :- group(Head, Entry), joined_to(Entry, Other).

%- One group may have several heads. Then the same order holds between them:
outdone(Head) :- group(Other, Head), group(Head, Head), entry(Head, _, Rank), entry(Other, _, Better), Better < Rank.
%- rank, and then id.
outdone(Head) :- group(Other, Head), group(Head, Head), entry(Head, Id, Rank), entry(Other, Lower, Rank), Lower < Id.

% A document's title, authors and so on come from the best record that has them, and its terms from all.
%: mute merged_into(Entry, Document, Rank)

%- The best head gives the document its id.
merged_into(Entry, Document, Rank) :-
    group(Head, Entry), not outdone(Head), entry(Head, Document, _), entry(Entry, _, Rank).
