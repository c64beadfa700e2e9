"""The fields of Hercules' document cards."""

#: The fields that only Hercules has, by their letters in a deck. The names are CSV columns too.
OWN = {"N": "report_number", "K": "contract", "X": "ad_number", "C": "security"}
OWN |= {"L": "control_numbers", "H": "abstract_number", "M": "multiterms"}
FIELDS = OWN | {"S": "source", "T": "title", "D": "year", "A": "authors", "B": "abstract"}
LISTS = ("contract", "control_numbers", "multiterms", "authors")
