"""Messages are English strings that can be said again in another language."""

import copy
import json
import pickle
from gettext import NullTranslations

import pytest

from centrode import InputError
from centrode.kinematics_core.messages import joined, listing, message, plural, speaking, translated


class Ukrainian(NullTranslations):
    """Its three plural forms, and a word order of its own."""

    def gettext(self, message):
        return {
            "{others} and {last}": "{others} і {last}",
            "{link} holds {points}": "{points} належать ланці {link}",
        }.get(message, message)

    def ngettext(self, msgid1, msgid2, n):
        few = n % 10 in (2, 3, 4) and n % 100 not in (12, 13, 14)
        return "{count} " + (
            "ланка" if n % 10 == 1 and n % 100 != 11 else "ланки" if few else "ланок"
        )


def test_a_message_made_earlier_is_said_in_the_language_of_the_moment():
    said = message("{link} holds {points}", link="rod", points=listing("ABC"))
    with speaking(Ukrainian()):
        assert translated(said) == "A, B і C належать ланці rod"
        assert json.dumps(said) == '"rod holds A, B and C"'
    assert translated(said) == "rod holds A, B and C"


@pytest.mark.parametrize(
    ("count", "english", "ukrainian"),
    [(1, "1 link", "1 ланка"), (3, "3 links", "3 ланки"), (12, "12 links", "12 ланок"),
     (21, "21 links", "21 ланка")],
)  # fmt: skip
def test_each_language_picks_its_own_plural(count, english, ukrainian):
    said = plural("{count} link", "{count} links", count)
    with speaking(Ukrainian()):
        assert (said, translated(said)) == (english, ukrainian)


def test_braces_in_a_users_name_are_no_fields():
    said = joined("; ", [message("{link} holds {points}", link="{x}", points="{"), "}"])
    with speaking(Ukrainian()):
        assert translated(said) == "{ належать ланці {x}; }"


def test_a_shortened_list_still_gives_a_program_every_name():
    error = InputError(message("{link} holds {points}", link="rod", points=listing("ABCDE", 3)))
    assert str(error) == "rod holds A, B and 3 more"
    assert error.fields == {"link": "rod", "points": tuple("ABCDE")}


@pytest.mark.parametrize("again", [copy.deepcopy, lambda e: pickle.loads(pickle.dumps(e))])
def test_an_error_keeps_its_fields_on_the_way_to_another_process(again):
    error = again(InputError(message("{link} is odd", link="rod"), ("gear", 1, "teeth"), "a", 7))
    assert str(error) == "a, line 7: gear no. 2.teeth: rod is odd"
    assert (error.fields, error.line) == ({"link": "rod"}, 7)
