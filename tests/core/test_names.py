from kesit.core.names import some_names


def test_a_shortened_list_says_how_long_it_was():
    assert some_names("ABC", 3) == "A, B, C"
    assert some_names("ABCD", 3) == "A, B, C, … (4)"
