% Word of a retraction. A reader who was sent a paper hears once that it has been retracted.
%
% No profile takes part, so it is no matter if the reader's has been paused, changed or removed.

% The ledger has a row for each id under which a reader has had word, or was delivered the paper
% with the mark already on it. Word may still be waiting to be delivered.
#defined told_of_retraction/2.
#defined word_waiting/2.

%- A retracted paper may be in the ledger under its own id,
retracted_as(Document, Document) :- retracted(Document).
%- or under one that it used to have.
retracted_as(Old, Document) :- alias(Old, Document), retracted(Document).

%- A reader knows of the retraction if told under any of them,
knows_of_retraction(Recipient, Document) :- told_of_retraction(Recipient, Id), retracted_as(Id, Document).
%- or will know from the mark on a notice that has yet to be delivered.
knows_of_retraction(Recipient, Document) :- undelivered(Recipient, Id), retracted_as(Id, Document).

%- Word is due to every other reader who was sent it.
word_due(Recipient, Id, Day) :-
    sent(Recipient, Id, _, Day), retracted_as(Id, Document), not knows_of_retraction(Recipient, Document).

%- Word that is still waiting lapses if the load that brought the retraction is taken back.
word_lapsed(Recipient, Id) :- word_waiting(Recipient, Id), not retracted_as(Id, _).
