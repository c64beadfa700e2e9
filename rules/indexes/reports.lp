% What goes into the printed indexes and working reports.

% ---- The documents that a report covers

% The limits that the user gave: a question's hits, some loaded files, and periods as YYYYMMDD.
#defined limited/1.
#defined only_hit/1.
#defined only_file/1.
#defined only_period/3.

% The file that each document came in, and the day on which that was loaded.
#defined came_in/2.
#defined loaded_on/2.

%- A document's date of publication,
reported_date(Document, published, Date) :- date(Document, published, Date).
%- and of loading.
reported_date(Document, loaded, Date) :- came_in(Document, File), loaded_on(File, Date).

%- It meets a limit if it is a hit,
meets(Document, hits) :- only_hit(Document).
%- came in one of the files,
meets(Document, files) :- only_file(File), came_in(Document, File).
%- or lies in the period.
meets(Document, Event) :- only_period(Event, From, To), reported_date(Document, Event, Date), From <= Date, Date <= To.

%- It is left out if it fails any.
left_out(Document) :- limited(Limit), document(Document), not meets(Document, Limit).

%- Without limits, a report is cumulative.
chosen(Document) :- document(Document), not left_out(Document).

%- The terms of those documents.
in_use(Term, Document) :- indexed(Document, _, Term, _), chosen(Document).

% ---- Goodrich

%- The dual dictionary has every posting, except those of invalid terms.
dual_entry(Term, Role, Document, Link) :-
    posted(Document, Link, Term, Role), chosen(Document), not invalid(Term).

%- The short thesaurus has every main term,
short_main(Name) :- complete_entry(Name), not limited(_).
%- or those in use,
short_main(Term) :- in_use(Term, _), named(_, Term), limited(_).

%- each with its own line,
short_line(Name, main, Name) :- short_main(Name), not trade_named(Name).
%- which tells if it is a trade name,
short_line(Name, trade_name, Name) :- short_main(Name), trade_named(Name).
%- and only the relations that indexing needs: PO,
short_line(Name, po, Other) :- short_main(Name), po(Name, Other).
%- SEE,
short_line(Name, see, Other) :- short_main(Name), see(Name, Other).
%- and ghost posties.
short_line(Name, ghost, Other) :- short_main(Name), ghost(Name, Other).

%- Invalid terms, with their documents.
invalid_use(Term, Document) :- invalid(Term), in_use(Term, Document).

%- The labels that might have been meant.
valid_key(Key) :- known_as(Key, _).

%- Validated terms, by document.
validated_use(Document, Link, Role, Term) :-
    indexed(Document, Link, Term, Role), chosen(Document), not invalid(Term).

% ---- Kodak

%- A use is dated by the month of publication,
month_of(Document, Date / 100) :- chosen(Document), date(Document, published, Date).
%- or else of loading.
month_of(Document, Date / 100) :-
    chosen(Document), reported_date(Document, loaded, Date), not date(Document, published, _).

%- Each use of a descriptor.
use(Term, Document, Month) :- in_use(Term, Document), month_of(Document, Month).

%- The descriptors used.
used(Term) :- use(Term, _, _).

%- The dictionary gives each one's frequency, and its first and latest use.
dictionary(Term, Count, First, Latest) :-
    used(Term), Count = #count { Document : use(Term, Document, _) },
    First = #min { Month : use(Term, _, Month) }, Latest = #max { Month : use(Term, _, Month) }.

%- A document comes before a period of publication if it is older,
earlier(Document) :- only_period(published, From, _), date(Document, published, Date), Date < From.
%- and before any other choice if it was loaded first.
earlier(Document) :-
    left_out(Document), came_in(Document, File), first_file(First), File < First, not limited(published).

%- The first file that has a chosen document.
first_file(First) :- First = #min { File : chosen(Document), came_in(Document, File) }.

%- A descriptor is old if such a document has it,
old_descriptor(Term) :- earlier(Document), indexed(Document, _, Term, _).

%- and otherwise new.
new_descriptor(Term, Count, First, Latest) :- dictionary(Term, Count, First, Latest), not old_descriptor(Term).

% The terms that a report was asked about, and the least count of an association.
#defined asked_term/1.
#defined least_count/1.

%- Two descriptors of one document: any two,
together(Term, Other, Document) :-
    in_use(Term, Document), in_use(Other, Document), Term < Other, not asked_term(_).
%- or one that was asked about and any other.
together(Term, Other, Document) :-
    asked_term(Term), in_use(Term, Document), in_use(Other, Document), Term != Other.

%- Term-term association is how often that happens.
association(Term, Other, Count) :-
    together(Term, Other, _), least_count(Least),
    Count = #count { Document : together(Term, Other, Document) }, Count >= Least.

% The profiles that a report was asked about.
#defined asked_profile/1.

%- Those,
shown_profile(Profile) :- asked_profile(Profile).
%- or all.
shown_profile(Profile) :- profile(Profile, _, _, _), not asked_profile(_).

%- A client's profile report has Kodak's cards,
profile_line(Profile, Value, Descriptor, Sub) :- shown_profile(Profile), descriptor_card(Profile, Descriptor, Sub, Value).
%- AID's weights,
profile_line(Profile, Weight, Term, Role) :- shown_profile(Profile), aid_card(Profile, _, Term, Role, Weight).
%- SIDAR's codes,
profile_line(Profile, none, Code, none) :- shown_profile(Profile), interest_code(Profile, Code).
%- TOML's groups and vetoes,
profile_line(Profile, Part, Term, Role) :-
    shown_profile(Profile), listed_term(Profile, Part, Term, Role, _), Part != weighted.
%- its weights,
profile_line(Profile, Weight, Term, Role) :- shown_profile(Profile), listed_term(Profile, weighted, Term, Role, Weight).
%- and saved questions.
profile_line(Profile, Syntax, Text, none) :- shown_profile(Profile), saved_question(Profile, Syntax, Text).

%- A personal extract of the thesaurus has the terms of a client's profiles,
extract_entry(Term) :- shown_profile(Profile), interest(Profile, Term), named(_, Term).
%- with their cross-references.
extract_line(Term, Relation, Other) :- extract_entry(Term), relation(Term, Relation, Other).

% ---- Hercules

% A control number at a location. An abstract number, and the issue of the bulletin that gave it.
#defined control_number/3.
#defined abstract_number/3.

%- A document has its own abstract number,
numbered(Document, Number, Issue) :- abstract_number(Document, Number, Issue), document(Document).
%- or the one that it was given before it was merged.
numbered(Document, Number, Issue) :- alias(Old, Document), abstract_number(Old, Number, Issue).

%- The Multiterms to rotate.
multiterm_entry(Multiterm, Document) :- multiterm(Document, Multiterm), chosen(Document).

%- The subjects that they have.
subject_in_use(Subject) :- multiterm_entry(Link, Document), assigned(Document, Link, Subject, _, _).

%- A generic subject lists its specifics that are in use, so the list keeps itself up.
generic_list(Generic, Specific) :- subject_in_use(Specific), within(Specific, Generic).

%- The index by author,
index_entry(authors, Name, Document) :- chosen(Document), author(Document, Name).
%- by contract,
index_entry(contracts, Number, Document) :- chosen(Document), detail(Document, contract, Number).
%- by source,
index_entry(sources, Name, Document) :- chosen(Document), source(Document, Name).
%- and by project, for Goodrich's bibliography.
index_entry(projects, Name, Document) :- chosen(Document), project(Document, Name).

% The location that a report was asked about.
#defined asked_location/1.

%- A location's card file has the documents that it holds. Every location's file is printed,
file_card(Location, Document) :- chosen(Document), control_number(Document, Location, _), not asked_location(_).
%- or the one that was asked for.
file_card(Location, Document) :- chosen(Document), control_number(Document, Location, _), asked_location(Location).

%- The locations that hold anything.
holding_location(Location) :- control_number(_, Location, _).

%- The next bulletin numbers the documents that have no number.
unnumbered(Document) :- chosen(Document), not numbered(Document, _, _).

%- A bulletin has the documents of the latest issue,
in_bulletin(Document) :-
    not limited(_), Latest = #max { Issue : numbered(_, _, Issue) }, numbered(Document, _, Latest).
%- or those that were asked for.
in_bulletin(Document) :- limited(_), chosen(Document).

% ---- SIDAR

%- The keywords to be given codes.
keyword_in_use(Term) :- in_use(Term, _).
%- Negated ones too.
keyword_in_use(Term) :- chosen(Document), negated(Document, Term, _).

% ---- Details that layouts print

%- The fields of Hercules' and SIDAR's cards.
hercules_detail(Document, Field, Text) :-
    detail(Document, Field, Text), chosen(Document),
    Field = (report_number; contract; ad_number; security; abstract_reference).

%- The date of publication.
published_on(Document, Date) :- date(Document, published, Date), chosen(Document).

%- A document's descriptors and subdescriptors.
segment_term(Document, Term, Role) :- indexed(Document, _, Term, Role), chosen(Document).

%- Its subject headings are the terms that its indexer marked as major.
subject_heading(Document, Term) :- starred_term(Document, Term), chosen(Document).

%- Its types, such as the letter on Goodrich's data card.
type_of_document(Document, Type) :- publication_type(Document, Type), chosen(Document).
