from django.core.validators import MaxValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange_sim.clearing.identifiers import ISINS_PER_ISSUER


class IssuerCode(models.Model):
    """What is known of an issuer beyond its listed symbols."""

    code = models.CharField(
        _("code"),
        max_length=6,
        unique=True,
        validators=[RegexValidator(r"^[A-Z0-9]{6}\Z", _("Use six capital letters or digits."))],
        help_text=_("The six characters after CA or US in the issuer's ISINs."),
    )
    name = models.CharField(_("name"), max_length=80, blank=True)
    unlisted = models.PositiveSmallIntegerField(
        _("ISINs not listed here"),
        default=0,
        validators=[MaxValueValidator(ISINS_PER_ISSUER)],
        help_text=_("Those used for commercial paper, bonds and other issues that are no symbol of any market."),
    )

    class Meta:
        verbose_name = _("issuer code")
        verbose_name_plural = _("issuer codes")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code
