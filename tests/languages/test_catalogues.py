from tools.catalogues.faults import faults
from tools.catalogues.files import FRENCH
from tools.catalogues.sources import everything


def test_all_text_is_marked_and_translated():
    left = list(faults(everything(), FRENCH))

    assert not left, "\n".join(["Run ./run translations, and see docs/languages.md.", *left])
