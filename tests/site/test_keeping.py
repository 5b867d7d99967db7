"""Work on the site is kept in the browser."""


def test_steps_survive_a_closed_tab(tab, open_tab):
    tab.click("+10").next()
    address, cards = tab.address, tab.cards()
    tab.page.close()
    again = open_tab().visit("#" + "&".join(map("=".join, address.items())))
    assert (again.iteration, again.cards()) == (11, cards)
