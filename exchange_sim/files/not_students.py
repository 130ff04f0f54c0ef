"""Recognises the rows of a class list that are not students."""

import re
from collections.abc import Mapping

from ..language import say
from .tables import TOTALS, as_heading

# Labels of the rows that a gradebook puts under its header to describe its columns.
COLUMN_NOTES = (
    *("pointspossible", "possiblepoints", "maxpoints", "maximumpoints", "maximumgrade", "outof", "weight", "range"),
    *("manualposting", "muted", "readonly", "duedate", "pointspossibles", "notemaximale", "ponderation", "bareme"),
    *("publicationmanuelle", "affichagemanuel", "lectureseule", "enlectureseule", "pointsmaximum", "pointsmaximaux"),
    *("dateecheance", "datedecheance", "valeurspossibles", "intervalle", "etendue"),
)
SUMS = (
    *TOTALS,
    *("subtotal", "average", "averages", "avg", "mean", "median", "standarddeviation", "stddev", "stdev"),
    *("minimum", "maximum", "soustotal", "moyenne", "mediane", "ecarttype"),
    *("moyennes", "medianes", "variance", "highest", "lowest", "statistics", "statistiques", "effectif"),
    *("pluselevee", "plushaute", "plusbasse", "plusfaible", "maximale", "minimale"),
)
# Words that can accompany those in `SUMS`, as in "Class average" and "Total: 25 students".
AROUND_SUMS = (
    *("class", "course", "group", "section", "overall", "grand", "number", "of", "count", "students", "points"),
    *("score", "grade", "de", "du", "des", "d", "la", "classe", "groupe", "general", "generale", "nombre", "etudiants"),
    *("global", "globale", "globales", "generales", "cours", "note", "notes", "resultat", "resultats", "pour", "le"),
    *("les", "l", "ensemble", "ponderee", "finale", "eleves", "participants", "utilisateurs", "final", "weighted"),
    *("the", "for", "all", "users", "grades", "scores", "value", "valeur"),
)
# Labels of summary rows that can also be people's names.
SUMS_OR_NAMES = ("min", "max", "high", "low", "count", "mode")
TEST_WORDS = ("test", "demo", "preview", "sample", "fictif", "essai", "demonstration")
ACCOUNTS = ("student", "learner", "user", "etudiant", "etudiante", "eleve", "utilisateur")
STAFF = (
    *("teacher", "instructor", "professor", "prof", "lecturer", "faculty", "staff", "ta", "gta", "assistant", "tutor"),
    *("grader", "marker", "designer", "builder", "creator", "observer", "guest", "manager", "admin", "administrator"),
    *("librarian", "facilitator", "coordinator", "view", "enseignant", "enseignante", "professeur", "professeure"),
    *("auxiliaire", "assistante", "tuteur", "tutrice", "correcteur", "correctrice", "concepteur", "conceptrice"),
    *("observateur", "observatrice", "invite", "gestionnaire", "administrateur", "createur", "charge", "chargee"),
    *TEST_WORDS,
)
# An instructor may give students roles such as "risk manager". These words show that such a role is not staff.
TRADING_ROLES = ("portfolio", "fund", "risk", "team", "trader", "trading", "portefeuille", "fonds", "equipe")


def why_not_a_student(name: str, values: Mapping[str, str], *, lacks_the_usual_id: bool) -> str:
    """Returns the reason to skip a row, or an empty string if the row is a student.

    `lacks_the_usual_id` means that this row has no identifier although the list's rows usually do.
    """
    label = name or next(iter(values.values()), "")
    words = _words(label)
    if as_heading(label) in COLUMN_NOTES:
        return say("It describes the gradebook's columns.")
    if _is_sum(words, label, values) or (lacks_the_usual_id and as_heading(name) in SUMS_OR_NAMES):
        return say("It is a total or an average.")
    if _is_test_account(words) or any(text.casefold().endswith("_previewuser") for text in (name, *values.values())):
        return say("It is the learning system's test student.")
    roles = [role for role in re.split(r"[,;|]", values.get("role", "")) if role.strip()]
    if roles and all(map(_is_staff, roles)):
        return say("The role is {role}.", role=values["role"][:60])
    if not name and (lacks_the_usual_id or not values):
        return say("It has no name and no id.")
    return ""


def _words(text: str) -> list[str]:
    """Splits text into words, also at capital letters, because Canvas writes a role as TaEnrollment."""
    return [as_heading(word) for word in re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))]


def _is_sum(words: list[str], label: str, values: Mapping[str, str]) -> bool:
    if "@" in values.get("email", ""):
        return False
    remainder = [word for word in words if word not in AROUND_SUMS and not word.isdigit()]
    if remainder:
        return "".join(remainder) in SUMS or all(word in SUMS for word in remainder)
    return as_heading(label) in SUMS or bool({"students", "etudiants"}.intersection(words))


def _is_test_account(words: list[str]) -> bool:
    """Whether this is the name of a test account. Brightspace calls its own ZZDemo ZZStudent, so that it sorts last."""
    own = {word.removeprefix("zz") for word in words} - {"", "d2l", "brightspace", "de", "d"}
    return own <= {*TEST_WORDS, *ACCOUNTS} and not own.isdisjoint(TEST_WORDS) and not own.isdisjoint(ACCOUNTS)


def _is_staff(role: str) -> bool:
    words = set(_words(role))
    has_none = as_heading(role) in ("noroles", "aucunrole")
    return has_none or (not words.isdisjoint(STAFF) and words.isdisjoint(TRADING_ROLES))
