"""Holds each catalogue in locales/ against the sentences in the code."""

import ast
import re
import string
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CATALOGUES = sorted((ROOT / "locales").glob("*.po"))

# The contexts of the templates that finished messages are matched against. Those of "foreign" are
# worded by the system or by a library, and so are in no source of ours.
TEMPLATES = ("message", "predicate", "foreign")

# Each string with words in these folders needs an entry, unless it is set aside below.
WORDED = ["engine", "io", "solvers", "tools/cli"]
# Markup, EPANET's own formats, and what only the toolkit reads.
UNWORDED_FILES = re.compile(r"io/(html|svg|json|rpt|hyd)/|io/inp/(write|sheet|keywords)")
# Help, names and units, which start with a capital or a figure.
HELP = re.compile(r"[A-Z][a-z]|\d|EPANET model|EPANET's command line")
# The formula of a step of a calculation, which has only symbols.
FORMULA = re.compile(r"[^\s{]+ = ")
NEVER_TRANSLATED = {
    # Topics, by which the reader counts repeats
    *("lost section", "long ID", "letter case", "short row", "version 1", "idle rule"),
    *("hydraulics file", "long row", "decimal comma", "extra words", "empty section"),
    *("damaged heading", "{} in another case", "table with a space"),
    # Text in files, and the names of scenarios, which are the keys of their rows
    *("% from", "caudal batch journal 1", "PUMP: a quadratic, as a table", "Title: "),
    *("draw ", "close ", "scenario {}"),
    # Units, help, and the program's name
    *("kg m2", "lb ft2"),
    "anda-2014, emcali-ra-008, fire-light-hazard, washington-246-290, or your own",
    "plain, excel, or excel-es for semicolons and decimal commas",
    *("caudal {}", "caudal: ", "caudal: {}\n", "{}caudal: {}\n", '" or "'),
}

LITERAL = r'R"\((?s:.*?)\)"|"(?:[^"\\\n]|\\.)*"'
TEXT = rf"((?:(?:{LITERAL})\s*)+)"
SENTENCE = re.compile(rf"\bsay_?(?:\.as\(\s*{TEXT},|\(|\.plural\()\s*{TEXT}(?:,\s*{TEXT})?")
# The name that the model's reader gives to a field, for its errors.
FIELD = re.compile(
    r"\b(?:number|number_or|non_negative|positive|choice|word|seconds|reject_word)"
    r'\([^"();]*"([a-z]+)"'
)
TOKEN = re.compile(rf"//[^\n]*|#include.*|static_assert[^;]*|'(?:[^'\\\n]|\\.)'|{TEXT}")


def joined(literals):
    parts = re.findall(LITERAL, literals)
    return "".join(part[3:-2] if part[0] == "R" else ast.literal_eval(part) for part in parts)


def sources(*places, but=None):
    for place in map(ROOT.joinpath, places):
        for path in place.rglob("*.[ch]pp") if place.is_dir() else [place]:
            if not (but and but.match(path.relative_to(ROOT).as_posix())):
                yield path.read_text(encoding="utf-8")


def sentences():
    """The context, the English and any plural of all that `Language` is asked to say."""
    return {
        (joined(call[1] or ""), joined(call[2]), joined(call[3]) if ".plural" in call[0] else "")
        for text in sources("io", "tools/cli", "tools/web/engine")
        for call in SENTENCE.finditer(text)
    }


def entries(path):
    """The translated forms, by context, English and plural."""
    found = {}
    for block in path.read_text(encoding="utf-8").split("\n\n")[1:]:
        fields = {key: joined(text) for key, text in re.findall(rf"(?m)^(msg\S+) {TEXT}", block)}
        key = (fields.get("msgctxt", ""), fields["msgid"], fields.get("msgid_plural", ""))
        assert key not in found, f"{key} is there twice"
        found[key] = [text for name, text in fields.items() if name.startswith("msgstr")]
    return found


def blanks(text):
    """Each blank's number and format."""
    fields = [each[1:3] for each in string.Formatter().parse(text) if each[1] is not None]
    assert len({not name for name, _ in fields}) < 2, f"{text!r} numbers only some of its blanks"
    return {(int(name or at), form) for at, (name, form) in enumerate(fields)}


@pytest.fixture(params=CATALOGUES, ids=lambda path: path.stem)
def catalogue(request):
    return entries(request.param)


def test_no_sentence_is_missing(catalogue):
    assert not sentences() - set(catalogue)


def literals(texts):
    return {joined(each) for text in texts for each in TOKEN.findall(text)}


def has_words(text):
    return re.search("[a-z]{2}", re.sub("{.*?}", "", text))


def templates_of(literal):
    """The entries that would serve a string, which may be joined to a name or to other words."""
    if literal.endswith(" "):
        return {literal + "{}", "{}" + literal + "{}"}
    return {literal} if " " in literal else {literal, literal + " {}", literal.replace("_", " ")}


def test_no_message_is_missing(catalogue):
    unsaid = [SENTENCE.sub("", text) for text in sources(*WORDED, but=UNWORDED_FILES)]
    messages = {text for text in literals(unsaid) if " " in text and has_words(text)}
    assert messages >= NEVER_TRANSLATED
    messages = {text for text in messages - NEVER_TRANSLATED if not HELP.match(text)}
    messages = {text for text in messages if not FORMULA.match(text)}
    fields = {name for text in sources("io/inp") for name in FIELD.findall(text)}
    assert len(messages) > 400
    assert len(fields) > 20
    known = {english for context, english, _ in catalogue if context in TEMPLATES}
    assert not {text for text in messages if not templates_of(text) & known}
    assert not fields - known


def test_no_entry_is_stale(catalogue):
    used = {each for text in literals(sources(*WORDED)) for each in templates_of(text)}
    assert not {
        (context, english)
        for context, english, _ in set(catalogue) - sentences()
        if context not in TEMPLATES
        or (context != "foreign" and has_words(english) and english not in used)
    }


def test_each_translation_has_the_blanks_of_its_english(catalogue):
    for (context, english, plural), forms in catalogue.items():
        assert len(forms) == (2 if plural else 1), english
        for original, form in zip((english, plural), forms, strict=False):
            assert form, english
            if context in TEMPLATES:  # Its values are text by now, and need words to part them.
                assert "}{" not in re.sub(r"({})+$", "", english)
                count = sum(each[1] is not None for each in string.Formatter().parse(original))
                assert blanks(form) == {(number, "") for number in range(count)}, english
            else:
                assert blanks(form) == blanks(original), english
                assert "!t}" not in form, english
