% Whether the citations of two records say that they are one paper. identity.lp acts on the answer.
%
% A load finds the pairs of records that have something in common, and grades each field that both
% have. It only measures. What the grades add up to is decided here.
%
%   title       same, misspelt, longer (by a subtitle or a few words), reworded, different
%   length      long, or short if either title has under 25 letters, as "Editorial" has
%   numbering   different (Part I and Part II), or one_sided if only one title has some number
%   authors     same, partly, different, or group if they differ and one is a body such as a study group
%   year        same, near (one year apart), different
%   journal     same (abbreviated or not), similar, different, or one_sided if only one names any
%   volume      same, different, one_sided, or awaited if the record without one is a year earlier
%   issue, month   same, different
%   pages       range (the same three or more), start (the same first page), overlapping, different,
%               or renumbered if one starts on page 1 or is an article's number, as in online journals,
%               or one_sided if only one has pages, and has three or more
%   paging      by_volume if the pages are the same, and too high to be numbered by issue
%   supplement  one_sided if only one is in a supplement
%   kind        different if only one is an erratum or a notice of retraction;
%               one_sided if only one is called a conference paper, a preprint or a thesis
%   abstract, id, pmid, doi, report   same, different

% Each pair once, with the lower key first.
#defined compared/2.
#defined grade/4.

% A word near either end of one title that the other title lacks.
#defined odd_word/3.

% A record's pmid, doi and report (its source and number), in one spelling each.
#defined identifier/3.

%- The two differ in some field.
differ(One, Other, Field) :- grade(One, Other, Field, different).

%! both have the {Kind} {Value}.
share(One, Other, Kind, Value) :- grade(One, Other, Kind, same), identifier(One, Kind, Value).

%- A DOI that many records have is a supplement's or a book's, and not one paper's.
collective(Doi) :-
    share(_, _, doi, Doi), Records = #count { Entry : identifier(Entry, doi, Doi) }, Records > 24.

%- Any other DOI is a paper's own.
own_doi(One, Other) :- share(One, Other, doi, Doi), not collective(Doi).

%- One DOI on the same range of pages is one article, whatever a subtitle says.
one_article(One, Other) :- own_doi(One, Other), same_range(One, Other).

% ---- Contrary evidence, which wins however much else agrees

%- These words make a title that of another publication about the same paper.
sequel_word("erratum"; "errata"; "corrigendum"; "correction"; "addendum"; "retraction"; "concern"; "reply";
            "replies"; "response"; "respond"; "responds"; "rejoinder"; "comment"; "comments"; "commentary";
            "re"; "discussion"; "protocol").

%- Two papers have different PMIDs, DOIs, report numbers or numbers in their titles,
contrary(One, Other, Field) :- differ(One, Other, Field), Field = (pmid; doi; report; numbering).
%- or one is the other's erratum, or a reply to it, by its title
contrary(One, Other, sequel) :- odd_word(One, Other, Word), sequel_word(Word), not one_article(One, Other).
%- or by its publication type.
contrary(One, Other, sequel) :- grade(One, Other, kind, different), not own_doi(One, Other).

% ---- Lesser differences. Vendors' errors cause them too, so each way to match says which it allows.

%- Without pages to go by, any of these may be all that tells a conference abstract from the later paper.
unsafe(One, Other) :- differ(One, Other, Field), Field = (volume; issue; pages; year; abstract).
%- A number in only one title may tell a part from the whole.
unsafe(One, Other) :- grade(One, Other, numbering, one_sided).
%- Another name is another journal, unless volume and issue show it to be a translation.
unsafe(One, Other) :- differ(One, Other, journal), not same_issue(One, Other).
%- A supplement is not an ordinary issue, unless the numbers show that one vendor left the word out.
unsafe(One, Other) :-
    grade(One, Other, supplement, one_sided), not same_issue(One, Other), not grade(One, Other, pages, overlapping).
%- A conference paper, preprint or thesis is not the paper that has a volume or a range of pages.
unsafe(One, Other) :-
    grade(One, Other, kind, one_sided), grade(One, Other, Field, Grade),
    Field = (volume; pages), Grade = (one_sided; awaited).
%- Where there are no volumes, the months may be all that tells two reports of a series apart.
unsafe(One, Other) :- differ(One, Other, month), not grade(One, Other, volume, _).

%- One issue of one volume.
same_issue(One, Other) :- grade(One, Other, volume, same), grade(One, Other, issue, same).

%- Two editorials may have their issue's DOI, and only their pages to tell them apart.
other_pages(One, Other) :- differ(One, Other, pages).
%- The first of them is on page 1.
other_pages(One, Other) :- grade(One, Other, pages, renumbered), grade(One, Other, length, short).

% ---- What agrees

%! the titles are the same, but for capitals, punctuation and vendors' remarks.
one_title(One, Other) :- grade(One, Other, title, same).
%! the titles differ only in spelling or in small words.
one_title(One, Other) :- grade(One, Other, title, misspelt).

%- A title is long enough to tell one paper from another.
telling_title(One, Other) :- one_title(One, Other), grade(One, Other, length, long).

%- Titles are alike if they are one,
like_titles(One, Other) :- one_title(One, Other).
%! one title is the other with words added, such as a subtitle.
like_titles(One, Other) :- grade(One, Other, title, longer).

%! the authors are the same.
same_authors(One, Other) :- grade(One, Other, authors, same).

%! the journal is the same.
same_journal(One, Other) :- grade(One, Other, journal, same).

%- Journals are alike if they are the same,
like_journals(One, Other) :- same_journal(One, Other).
%! one journal's name is the other's with words added.
like_journals(One, Other) :- grade(One, Other, journal, similar).

%! the year is the same.
same_year(One, Other) :- grade(One, Other, year, same).

%! the volume is the same.
same_volume(One, Other) :- grade(One, Other, volume, same).

%! the first and last pages are the same.
same_range(One, Other) :- grade(One, Other, pages, range).

%- The same range has the same start.
same_start(One, Other) :- same_range(One, Other).
%! the first page is the same.
same_start(One, Other) :- grade(One, Other, pages, start).

%- Some journals number each issue's pages afresh, and each has the same column on page 3. So do supplements.
other_issue(One, Other) :-
    differ(One, Other, issue), not grade(One, Other, abstract, same), not grade(One, Other, paging, by_volume).

%- A record's place is its volume and first page,
same_place(One, Other) :-
    same_volume(One, Other), same_start(One, Other), not differ(One, Other, year), not other_issue(One, Other).
%- or its year and first page, where there are no volumes to compare.
same_place(One, Other) :-
    same_year(One, Other), same_start(One, Other), like_journals(One, Other),
    not differ(One, Other, volume), not other_issue(One, Other).

% ---- The ways to match

%! the two have one DOI and one title, and neither authors nor pages tell them apart.
one_paper(One, Other) :-
    share(One, Other, doi, _), one_title(One, Other), grade(One, Other, title, same),
    not differ(One, Other, authors), not other_pages(One, Other).

%! the two have one DOI, the same authors and titles that are alike, and pages do not tell them apart.
one_paper(One, Other) :-
    own_doi(One, Other), same_authors(One, Other), like_titles(One, Other), grade(One, Other, length, long),
    not differ(One, Other, pages).

%! the two have one DOI, one title and the same authors.
one_paper(One, Other) :- own_doi(One, Other), telling_title(One, Other), same_authors(One, Other).

%! the two have one DOI, and the same authors and pages, whatever their titles.
one_paper(One, Other) :- own_doi(One, Other), same_authors(One, Other), same_range(One, Other), not like_titles(One, Other).

%! the two have the same authors and place, and titles that are alike.
one_paper(One, Other) :- like_titles(One, Other), same_authors(One, Other), same_place(One, Other).

%! the two have one title and one place in one journal, and their authors do not tell them apart.
one_paper(One, Other) :-
    one_title(One, Other), like_journals(One, Other), same_place(One, Other),
    not same_authors(One, Other), not differ(One, Other, authors).

%! the two have one title on the same pages of one volume, and their authors do not tell them apart.
one_paper(One, Other) :-
    telling_title(One, Other), same_place(One, Other), same_range(One, Other),
    not same_authors(One, Other), not differ(One, Other, authors).

%! the two have the same authors on the same pages, whatever their titles.
one_paper(One, Other) :-
    same_authors(One, Other), same_place(One, Other), same_range(One, Other), not like_titles(One, Other),
    not differ(One, Other, issue), not differ(One, Other, journal).

%! the two have one title, and the same authors and pages, though one has the year wrong.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), same_volume(One, Other), same_range(One, Other),
    differ(One, Other, year), not other_issue(One, Other).

%! the two have one title, and the same authors, year and pages.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), same_year(One, Other), same_range(One, Other),
    not same_place(One, Other), not differ(One, Other, volume), not other_issue(One, Other).

%! the two have one title, the same authors and one volume, and nothing tells them apart.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), same_volume(One, Other),
    not same_place(One, Other), not unsafe(One, Other).

%! the two have one title, and the same authors, journal and year, and nothing tells them apart.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), like_journals(One, Other), same_year(One, Other),
    not same_place(One, Other), not unsafe(One, Other).

%! the two have one title, and the same authors and journal, and one was online a year before it had a volume.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), same_journal(One, Other),
    grade(One, Other, volume, awaited), not unsafe(One, Other).

%! the two have one title, and the same authors and year, and neither names a journal.
one_paper(One, Other) :-
    telling_title(One, Other), same_authors(One, Other), same_year(One, Other),
    not grade(One, Other, journal, _), not unsafe(One, Other).

%- Two records match if they are alike in some way, and there is no contrary evidence.
match(One, Other) :- one_paper(One, Other), not contrary(One, Other, _).
