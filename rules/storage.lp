% Which relations a library stores. Nothing here changes an answer; it only makes one come sooner.
% Each predicate is given by its name and its number of arguments.

% A materialised relation is worked out at each load, and stored as a table.
materialised(joined, 2; merged_into, 3; written, 2; known_as, 2; whole_keyword, 3; validated, 3;
             free_term, 3; reads_as, 3; role_key, 2; written_role, 1; role_reads_as, 2; term_for, 2;
             weighs, 4; kodak_entry, 4; has_group, 2; listed, 5; wanted_code, 2; label, 2; named, 2;
             name_key, 2; po, 2; gt, 2; rt, 2; see, 2; sf, 2; leads_to, 2; exchanged, 2; preferred, 2;
             one_step_up, 2; posts_on, 2; under, 2; tree_parent, 2; narrower_role, 2;
             type_for, 2; substance_for, 2; role_for, 2).

% An inverted relation is stored as bitmaps of its first argument, which is a document.
inverted(indexed, 4; about, 2; starred_term, 2; document, 1).

% A positional relation has a document, a field, a position and a word. It is indexed by word.
positional(word, 4).

% A shared relation is worked out whole, by one plan that serves every question that calls it.
shared(satisfies, 2).

% A focus holds of few things. Whatever a rule joins to it is worked out only for those.
focus(touched, 1; weighs, 4; kodak_entry, 4; considered, 1; listed, 5; wanted_code, 2).
