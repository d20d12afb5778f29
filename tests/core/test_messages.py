from randscope.core.errors import InputError, bad_value
from randscope.core.messages import Remedy, as_keyword
from randscope.data.parameters import as_field


def test_each_way_in_names_the_option_in_its_own_terms_and_leaves_the_users_words_alone():
    remedies = [Remedy("use {}", "decimal", "comma"), Remedy("check {}", "format")]
    error = InputError("“a --skip {}” is odd", remedies=remedies, place="line 3").within("x.csv")
    start = "x.csv: line 3: “a --skip {}” is odd; use "
    assert str(error) == start + "--decimal comma, or check --input-format"
    assert error.message.worded(as_keyword) == start + "decimal='comma', or check format=…"
    assert error.message.sentence(as_field) == (
        start + "“Decimal mark: Comma (0,5)”, or check “Format”."
    )
    assert error.field == "decimal"


def test_beside_its_field_an_error_drops_the_fields_name():
    error = bad_value("sd", "must be greater than 0")
    assert str(error) == "sd: must be greater than 0"
    assert error.at_its_field().message.sentence() == "Must be greater than 0."
