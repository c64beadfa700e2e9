% What PubMed links a record to: its retraction, an erratum or an expression of concern.
%
% Each end has its own kind. The paper has "retraction in", "erratum in" or "expression of concern in",
% and the notice has "retraction of", "erratum for" or "expression of concern for". The PMID and the
% citation are those of the other end, and either is "" if PubMed does not give it.

%: linked(Document, Kind, Pmid, Citation)
#defined linked/4.
