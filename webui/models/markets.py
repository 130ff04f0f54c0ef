"""Markets, their rounds and their member firms."""

from functools import cache

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from exchange_sim.cases import CASES
from exchange_sim.cases.library import DEMO, DEMO_NAME
from exchange_sim.engine.vocabulary import DEALER, MAKER
from exchange_sim.files.rosters import MOST_STUDENTS
from exchange_sim.language import translate

CODE = RegexValidator(r"^[A-Z0-9]+\Z", _("Use capital letters and digits only."))
NOT_A_ROLE = RegexValidator(rf"^({DEALER}|{MAKER})\Z", _("This name is reserved."), inverse_match=True)


class Market(models.Model):
    """A class's place to trade. Its people stay from round to round."""

    code = models.CharField(
        _("code"), max_length=12, unique=True, validators=[CODE], help_text=_("What students type to join.")
    )
    name = models.CharField(_("name"), max_length=80)
    joinable = models.BooleanField(
        _("open for joining"), default=True, help_text=_("When off, only those who have a seat already can come in.")
    )
    seats_per_address = models.PositiveIntegerField(
        _("seats from one address"),
        default=1_200,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_STUDENTS)],
        help_text=_("The most guests that one network address may bring in. A whole hall often shares one."),
    )
    instructors = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        blank=True,
        related_name="markets",
        verbose_name=_("instructors"),
        help_text=_("They run sessions, set the rules and see hidden orders. Superusers always can."),
    )
    course = models.ForeignKey(
        "Course", null=True, blank=True, editable=False, on_delete=models.SET_NULL, related_name="markets"
    )
    # The one student of its course who trades in it, alone against bots. No list of markets shows such a market.
    solo_student = models.ForeignKey(
        "Student", null=True, blank=True, editable=False, on_delete=models.CASCADE, related_name="solo_markets"
    )
    case = models.CharField(max_length=20, blank=True, editable=False)
    archived = models.BooleanField(default=False, editable=False)
    round = models.ForeignKey("Round", null=True, editable=False, on_delete=models.SET_NULL, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("market")
        verbose_name_plural = _("markets")
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.title} ({self.code})"

    @property
    def title(self) -> str:
        """The name to show. A default name is in the reader's language, and any other is as it was typed."""
        if self.case == DEMO.key and self.name in _demo_names():
            return translate(DEMO_NAME)
        # A name is stored in the language of the form that proposed it.
        case = CASES.get(self.case)
        return str(case.title) if case and self.name in (case.title.en, case.title.fr) else self.name


@cache
def _demo_names() -> set[str]:
    names = set()
    for language, _label in settings.LANGUAGES:
        with override(language):
            names.add(translate(DEMO_NAME))
    return names


class KeptRounds(models.Manager["Round"]):
    def get_queryset(self) -> models.QuerySet["Round"]:
        return super().get_queryset().filter(deleted=False)


class Round(models.Model):
    """One run of a market, with a journal of its own. `problem` says why the worker cannot run it."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    started = models.DateTimeField(auto_now_add=True)
    finished = models.BooleanField(default=False)
    problem = models.TextField(blank=True)
    # The journal's last entry when it was last packed.
    packed_to = models.PositiveBigIntegerField(default=0)
    # In DEMO: the entry up to which what only bots did has been dropped.
    trimmed_to = models.PositiveBigIntegerField(default=0)
    # Counts the times that stored text was changed, so that packing never writes back what it read before.
    edits = models.PositiveIntegerField(default=0)
    # A deleted round is out of sight at once, and its journal then goes. Its row stays, for a course's grades.
    deleted = models.BooleanField(default=False)

    objects = KeptRounds()
    with_deleted = models.Manager["Round"]()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "number"], name="one_round_per_number")]

    def __str__(self) -> str:
        return f"{self.market.code} {self.number}"


class Member(models.Model):
    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="members", verbose_name=_("market"))
    code = models.CharField(
        _("code"),
        max_length=6,
        validators=[CODE, NOT_A_ROLE],
        help_text=_("Shown on the firm's orders in the book. Orders of one member get broker priority."),
    )
    name = models.CharField(_("name"), max_length=80)

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")
        ordering = ["market", "id"]
        constraints = [models.UniqueConstraint(fields=["market", "code"], name="one_member_per_code")]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"


class Recording(models.Model):
    """Real order flow that an instructor has uploaded, for the worker to play into the market."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="recordings")
    name = models.CharField(max_length=200)
    data = models.BinaryField()
    uploaded = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
