"""What a run may use beside its method: a file for its proof, a checkpoint, and a cluster."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from ferrers.api.registry import methods
from ferrers.core.atomic import require_writable
from ferrers.core.errors import InputError
from ferrers.core.instance import Question
from ferrers.core.method import Method
from ferrers.core.search import Search

FilePath: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Services:
    proof: FilePath | None = None
    checkpoint: FilePath | None = None
    scheduler: str | None = None

    def require(self, method: Method, problem: str, one_k: bool = True) -> None:
        """Refuse what the method cannot do, and say which can."""
        asked = (
            (self.proof, "certifies", "write a proof"),
            (self.checkpoint, "resumes", "keep a checkpoint"),
            (self.scheduler, "deals", "use a cluster"),
        )
        for given, ability, words in asked:
            if given is not None and not isinstance(given, str | os.PathLike):
                raise InputError(f"to {words}, give a path or an address, not {given!r}")
            if given is not None and not getattr(method, ability):
                able = ", ".join(each.name for each in methods(problem) if getattr(each, ability))
                raise InputError(f"{method.name} cannot {words}; use one of the methods {able}")
            if given is not None and not one_k:
                raise InputError(f"to {words}, give one k")
        paths = [path for path in (self.proof, self.checkpoint) if path is not None]
        for path in paths:
            require_writable(path)
        if len({os.path.realpath(path) for path in paths}) < len(paths):
            raise InputError(f"the proof and the checkpoint cannot both be {self.proof}")

    @contextmanager
    def serving(self, question: Question, search: Search) -> Iterator[None]:
        """Equip the search, and write its proof once it has ended."""
        search.certifying = self.proof is not None
        with ExitStack() as stack:
            if self.checkpoint is not None:
                from ferrers.exact.checkpoint import opened

                checkpoint = stack.enter_context(opened(self.checkpoint, question))
            if self.scheduler is not None:
                from ferrers.workers.cluster import Cluster

                search.cluster = stack.enter_context(closing(Cluster(self.scheduler)))
            if self.checkpoint is not None:
                stack.enter_context(checkpoint.keeping(search))
            yield
        if self.proof is not None:
            _write_proof(self.proof, question, search)


def _write_proof(path: FilePath, question: Question, search: Search) -> None:
    from ferrers.core.archive import write_archive
    from ferrers.proofs.checker import DOCUMENT, VERSION

    head = {"format": "ferrers-proof", "version": VERSION, "question": question.identity()}
    try:
        write_archive(path, DOCUMENT, head | {"bound": search.bound, "step": search.claim})
    except InputError as error:  # The result is worth more than its proof.
        search.note(f"the proof could not be saved: {error}")


NO_SERVICES = Services()
