"""What a repair gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# rules/repair/strategies.lp
COULD_BROADEN = P("could_broaden(Document, Part, Term)")
COULD_TRUNCATE = P("could_truncate(Document, Phrase, Stem)")
OWN_TERM = P("own_term(Document, Term)")
OWN_WORD = P("own_word(Document, Word, Field)")
TERM_SPREAD = P("term_spread(Term, Count)")
WORD_SPREAD = P("word_spread(Word, Count)")
TYPE_FITS = P("type_fits(Part, Type)")

# rules/repair/profiles.lp
REPAIRED_PROFILE = P("repaired_profile(Profile)")
COULD_ADD = P("could_add(Document, Part, Term, Count)")
COULD_CHANGE = P("could_change(Document, Part, Label, Role, NewLabel, NewRole)")
COULD_RAISE = P("could_raise(Document, Part, Label, Role)")
COULD_DROP = P("could_drop(Document, Part, Label, Role)")
UNMET_GROUP = P("unmet_group(Profile, Document, Group)")

# rules/repair/choice.solver.lp, whose opening lines list the facts that it is given
CHOSEN_EDIT = P("chosen(Edit)")
CHOSEN_KIND = P("chosen_kind(Kind)")
NEW_HITS = P("new_hits(Class, Size)")
ONLY_CHANGES = P("only_changes")
