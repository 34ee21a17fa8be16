"""The method `bnb`: the tree search, beside some annealing for its incumbent."""

from ferrers.core.errors import TooLargeError
from ferrers.core.search import Search
from ferrers.exact.annealing import Assisted
from ferrers.exact.bnb.insertion import Insertion, usable_views
from ferrers.exact.bnb.views import MASK_BITS, views_of
from ferrers.exact.conduct import conduct
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.rota import Team


def solve(search: Search) -> None:
    conduct(search, _team)


def _team(search: Search) -> Team:
    offer_obvious(search)
    if search.closed:
        return Team(search)
    if not views_of(search.instance):
        most = MASK_BITS >> search.instance.problem.symmetric
        raise TooLargeError(
            f"bnb solves {search.instance.problem.name} up to k = {most}; use the method auto"
        )
    if not usable_views(search):
        search.note("bnb cannot search a matrix this large, so it proves nothing; use auto")
        return Assisted(search, [])
    return Assisted(search, [Insertion(search)])
