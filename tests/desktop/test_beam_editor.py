from PySide6.QtWidgets import QPushButton

import kesit
from kesit_desktop.widgets.form import Form
from kesit_resources import example_files


def test_a_proposal_is_kept_edited_and_proposed_anew(driver):
    driver.open(kesit.load(next(path for path in example_files() if path.stem == "12-beam")))
    tab = driver.select("K101")
    proposal = driver.project.run("K101").designed.bars

    def click(label):
        next(each for each in tab.findChildren(QPushButton) if each.text() == label).click()
        driver.settle()

    click("Apply the proposal")
    assert driver.project.calculations["K101"].bars == proposal
    form = next(each for each in tab.findChildren(Form) if "top_j" in each.fields)
    driver.type(form.fields["top_j"], "1f12")
    assert driver.project.run("K101").ok is False
    click("Propose again")
    assert driver.project.run("K101").designed.bars == proposal
