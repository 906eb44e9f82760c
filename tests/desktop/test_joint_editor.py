"""One joint in the window."""


def test_a_joint_starts_in_an_empty_project_and_is_green_once_its_proposal_is_applied(driver):
    driver.press("Ctrl+N")
    tab = driver.go_to("Members")
    driver.add("One joint")
    assert (driver.project.sections, driver.project.frames) == ({}, {})
    driver.accept_placeholders()
    result = tab.results.outcome.result
    assert (result.ok, result.designed.proposed) == (None, ("ties",))
    tab.results.commanded.emit(result.applied())
    driver.settle()
    assert tab.results.outcome.result.ok
