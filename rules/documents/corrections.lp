% Retractions, expressions of concern and errata. Each is an amendment to a paper, and is published
% as a notice of its own. These rules find the papers that have one. A notice is not such a paper.

% ---- What the databases call them

%: mute amending_type(Key, Kind)

%- The publication types of an amended paper, in lower case. termrole's exports write the first of
%- each kind.
amending_type("retracted publication", "retraction"; "retracted article", "retraction"; "retracted", "retraction";
              "publication with expression of concern", "expression of concern";
              "corrected publication", "erratum").

%: mute link_to_notice(Link, Kind)

%- PubMed's links from the paper to its notice,
link_to_notice("retraction in", "retraction"; "retracted and republished in", "retraction";
               "expression of concern in", "expression of concern";
               "erratum in", "erratum"; "corrected and republished in", "erratum").

%: mute link_to_paper(Link, Kind)

%- and from the notice to the paper.
link_to_paper("retraction of", "retraction"; "retracted and republished from", "retraction";
              "expression of concern for", "expression of concern";
              "erratum for", "erratum"; "corrected and republished from", "erratum").

% String work: words that are set apart at either end of a title, in lower case. "RETRACTED: Tea for
% gout" and "Tea for gout [Retracted]" have the tag "retracted". "Retracted testes in boys" has none.
%: title_tag(Document, Tag) {Document} {has|does not have} the tag "{Tag}" on its title.
#defined title_tag/2.

%: mute amending_tag(Tag, Kind)

%- The tags that publishers and vendors put on an amended paper.
amending_tag(Tag, "retraction") :-
    Tag = ("retracted"; "retracted article"; "retracted chapter"; "retracted publication"; "retraction in").
%- Ovid's and Web of Science's for the other kinds.
amending_tag("erratum appears in", "erratum"; "expression of concern in", "expression of concern";
             "publication with expression of concern", "expression of concern").

%: mute notice_type(Key)

%- The publication types of a notice.
notice_type("retraction of publication"; "retraction notice"; "retraction";
            "published erratum"; "erratum"; "correction").

%: is_notice(Document) {Document} {is|is not} itself a notice of retraction.

%- Some publishers call the notice "Retracted: ..." too. It is known by its type,
is_notice(Document) :- notice_type(Key), type_for(Key, Type), publication_type(Document, Type).
%- or by its link.
is_notice(Document) :- detail(Document, notice, "retraction of").

% ---- The papers that have one

%: has_pmid(Document, Pmid) {Document} {has|does not have} the PMID {Pmid}.

%- A paper has the PMID that its record gives,
has_pmid(Document, Pmid) :- detail(Document, pmid, Pmid).
%- and that of any record that was merged into it.
has_pmid(Document, Pmid) :- merged(Entry, Document, _), identifier(Entry, pmid, Pmid).

% Notice says where the notice is: a citation, or the id that it has in the library, or none.
%: traced amendment(Document, Kind, Notice) {Document} {has a|has no} published {Kind}.

%! {Document} has the publication type {Type}.
amendment(Document, Kind, none) :- amending_type(Key, Kind), type_for(Key, Type), publication_type(Document, Type).

%! the record of {Document} says "{Link}".
amendment(Document, Kind, none) :- link_to_notice(Link, Kind), detail(Document, notice, Link).

% A merged document has the details of its best record only, but the links of all its records.

%! the record of {Document} says "{Link} {Citation}".
amendment(Document, Kind, Citation) :-
    link_to_notice(Link, Kind), linked(Document, Link, _, Citation), Citation != "".

%! the record of {Document} says "{Link}".
amendment(Document, Kind, none) :- link_to_notice(Link, Kind), linked(Document, Link, _, "").

%! the record of {Notice} says "{Link}" PMID {Pmid}.
amendment(Document, Kind, Notice) :-
    link_to_paper(Link, Kind), linked(Notice, Link, Pmid, _), has_pmid(Document, Pmid), Notice != Document.

%! the title of {Document} says "{Tag}".
amendment(Document, Kind, none) :- amending_tag(Tag, Kind), title_tag(Document, Tag), not is_notice(Document).

%: public retracted(Document) {Document} {has|has not} been retracted.

%! {Document} has been retracted.
retracted(Document) :- amendment(Document, "retraction", _).

%: public under_concern(Document) {Document} {is|is not} the subject of an expression of concern.

%! {Document} is the subject of an expression of concern.
under_concern(Document) :- amendment(Document, "expression of concern", _).

%: public has_erratum(Document) {Document} {has an|has no} erratum.

%! {Document} has an erratum.
has_erratum(Document) :- amendment(Document, "erratum", _).
