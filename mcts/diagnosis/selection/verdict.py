"""Judging a program's choices, and saying how it makes them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from mcts.diagnosis.backups import PLAIN, Rule
from mcts.diagnosis.findings import DEPTH, SELECTION, VISITS, Finding, Kind, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.choices import Chooser
from mcts.diagnosis.selection.exemptions import BELOW_ROOT, Exemption, exemptions
from mcts.diagnosis.selection.finished import IN_ITS_OWN_WAY, LIKE_ANY, WITHOUT_BONUS, find_finished
from mcts.diagnosis.selection.fitting import ANY_C, ENOUGH_MISFITS, Fit, Fitter, explain
from mcts.diagnosis.selection.forms import PARENTS, SCALES, Forms, whole_formula
from mcts.diagnosis.selection.readings import Aim, Aims
from mcts.diagnosis.selection.scores import Scores
from mcts.diagnosis.sharing import SHARED, Sharing, sharings, unshared
from mcts.diagnosis.values import Backup, holders_by
from mcts.diagnosis.visits import Counting
from mcts.search.expressions import NAMED, read_expression
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Scoring
from mcts.traces.trace_format import UNSAID

ENOUGH_PARENTS = 3  # with plainly bad choices, where there is no formula to go by
HIDDEN_SHARE = 0.2  # of the choices, which what the trace hides may explain
WORST = (
    "Every choice is the worst for the player who makes it: flip the sign of the mean in the score."
)
NO_REWARD = "The move's own reward is left out: score it as r + discount * the child's mean."
FINISHED = {
    WITHOUT_BONUS: "A finished child scores its result, with no bonus.",
    IN_ITS_OWN_WAY: "Finished or proven children have a rule of their own, which was not checked.",
}


@dataclass
class Verdict:
    """`shifts` are the numbers that could be added to the movers', the likeliest first."""

    shifts: list[int]
    rule: Rule
    is_shift_shown: bool = False
    scoring: Scoring | None = None
    may_be_proven: Flags | None = None
    has_hidden_figures: bool = False


def stated_scoring(table: PathTable) -> Scoring | None:
    """The header's own, if it says enough."""
    header = table.header
    if not (text := header.formula or NAMED.get(header.selection or "")):
        return None
    formula = read_expression(text)
    lacks_priors = formula.uses("P") and not table.has_priors
    lacks_c = formula.uses("c") and header.c is None
    return None if lacks_priors or lacks_c else Scoring(formula, header.c or 0)


def judge_selection(
    table: PathTable, counting: Counting | None, backup: Backup | None, notes: Notes
) -> Verdict:
    """Without `counting` and `backup`, the figures are what the paths and returns add up to."""
    sharing = counting.sharing if counting else unshared(table)
    is_kept = counting.is_kept if counting and sharing.kind == "none" else False
    usual = Exemption(np.where(is_kept, 0, table.first_rows + 1))
    judge = _Judge(table, sharing, counting, backup, usual)
    if counting is None and not judge.is_plainly_sound():
        for each in sharings(table):
            if (shared := _Judge(table, each, None, None, usual)).is_plainly_sound():
                notes.convention(SHARED[each.kind])
                return shared.verdict(notes, shared.chooser)
    for exemption in () if judge.fit or judge.lacks_priors else exemptions(table, usual.shown_from):
        other = _Judge(table, sharing, counting, backup, exemption)
        if other.is_plainly_sound() or (other.fit and not exemption.why):
            return other.verdict(notes, judge.chooser)
    return judge.verdict(notes, judge.chooser)


class _Judge:
    def __init__(
        self,
        table: PathTable,
        sharing: Sharing,
        counting: Counting | None,
        backup: Backup | None,
        exemption: Exemption,
    ) -> None:
        self.table, self.header, self.sharing = table, table.header, sharing
        self.counting, self.backup, self.exemption = counting, backup, exemption
        self.chooser = Chooser(table, sharing, exemption.shown_from)
        self.aims = Aims(table, sharing, counting, backup)
        self.sound = sorted(self.aims.sound(), key=lambda aim: not aim.is_own)
        self.faulty = list(self.aims.faulty(self.sound[0]))
        self.forms = Forms(self.header, table.has_priors, table.has_priors and not _are_even(table))
        self.is_named = bool(self.header.selection or self.header.formula)
        needs_priors = self.header.selection == "puct" and not self.header.formula
        needs_priors |= self.forms.stated[1].term.uses("P")
        self.lacks_priors = needs_priors and not table.has_priors
        self.hides_proofs = "solver" in self.header.uses and table.is_kept.any()
        self.ends = find_finished(table, self.aims.shifts)
        self.fit, self.fitter = explain(
            self.chooser, self.forms, self.sound, self.faulty, self.ends
        )

    def is_plainly_sound(self) -> bool:
        return bool(self.fit and self.fit.is_plainly_sound)

    def verdict(self, notes: Notes, whole: Chooser) -> Verdict:
        """`whole` has the exempted choices too."""
        fit, first = self.fit, self.sound[0]
        verdict = Verdict(self.aims.shifts, first.rule)
        if not (comparisons := sum(each.comparisons for each in whole.batches(whole.checked_rows))):
            notes.unchecked(SELECTION, "No choice was made between visited children.")
            return verdict
        if self._is_omission_harmful():
            assert self.counting is not None
            notes.checked(VISITS, self.counting.omission)
            notes.postponed(SELECTION)
            return verdict
        is_hidden = self.hides_proofs or (not self.backup and _starts_deep(self.table))
        if (self.lacks_priors and not self.is_plainly_sound()) or (is_hidden and fit and fit.fault):
            fit = None
        if fit and fit.aim.fault:
            self._report_formula(fit, notes)
            notes.checked(SELECTION, self._wrong_aim(fit.aim))
            verdict.scoring = stated_scoring(self.table)
        elif fit and self.exemption.why == BELOW_ROOT:
            row = self.table.first_rows[self.table.depths.argmax()]
            notes.checked(DEPTH, self.table.finding("tree_never_deepens", row, BELOW_ROOT))
            notes.postponed(SELECTION)
        elif fit:
            verdict = self._described(fit, comparisons, notes)
        else:
            verdict = self._unexplained(verdict, notes)
        if not self.backup:
            is_vague = not (fit and fit.is_plain) and self.header.value_range == "any"
            is_moved = self.sharing.kind != "none" or _starts_deep(self.table)
            verdict.has_hidden_figures = is_vague or is_moved
        return verdict

    def _is_omission_harmful(self) -> bool:
        """Whether selection reads the figures that leave out the root or the leaf."""
        counting, fit = self.counting, self.fit
        if not (counting and counting.omission and self.backup) or self.lacks_priors:
            return False
        literal = Aims(self.table, self.sharing, replace(counting, omission=None), self.backup)
        own = Fitter(self.fitter.choices, self.forms, list(literal.sound()), [], self.ends).best()
        if not (own and own.is_plainly_sound and own.c[0] and own.formula.bonus.parent == "parent"):
            return False
        return not (fit and fit.is_plainly_sound and fit.formula.finished <= own.formula.finished)

    def _report_formula(self, fit: Fit, notes: Notes) -> None:
        formula, header = fit.formula, self.header
        text, (low, high) = whole_formula(formula.value, formula.bonus), fit.c
        notes.report["formula"] = str(text).replace("Q", "scaled(Q)", bool(formula.value.scale))
        if text.uses("c") and not formula.c_varies:
            is_stated = formula.c != ANY_C and header.c is not None
            bounds = float(f"{low:.4g}"), float(f"{high:.4g}") if high < math.inf else None
            notes.report["c"] = (header.c or 0, header.c) if is_stated else bounds

    def _described(self, fit: Fit, comparisons: int, notes: Notes) -> Verdict:
        formula, aim = fit.formula, fit.aim
        verdict = Verdict([aim.shift], aim.rule, True, self._scoring(fit))
        if formula.finished != LIKE_ANY:
            way = max(formula.finished, IN_ITS_OWN_WAY)
            verdict.may_be_proven = self.ends.proven_from[way] < np.inf
        if 2 * fit.compared <= comparisons and not (fit.fault and self.is_named):
            why = f"A formula explains only {fit.compared:,} of {comparisons:,} comparisons. "
            why += self.exemption.why or "The others may involve finished or proven children."
            needs = self.exemption.needs or ("terminal" if UNSAID in self.table.ended else None)
            notes.unchecked(SELECTION, why, needs)
            return replace(verdict, shifts=self.aims.shifts, is_shift_shown=False, scoring=None)
        self._report_formula(fit, notes)
        notes.report["explained"] = fit.compared, comparisons
        if fit.fault and self.is_named:
            advice = f"Its choices all fit {notes.report['formula']}. {fit.fault}"
            notes.checked(SELECTION, self._finding("selection_mismatch", aim, advice))
            return replace(verdict, scoring=stated_scoring(self.table))
        notes.checked(SELECTION)
        for sentence in self._conventions(fit):
            notes.convention(sentence)
        if formula.c_varies:
            why = "Each choice fits some c, but no one c fits all: c changes, or Q is scaled."
            notes.unchecked("The weight of exploration", why, "formula")
        if len(self.chooser.checked_rows) < len(self.chooser.rows):
            notes.unchecked("Some choices", "There are so many that an even sample was taken.")
        return verdict

    def _conventions(self, fit: Fit) -> list[str]:
        formula, header, (low, high) = fit.formula, self.header, fit.c
        text = whole_formula(formula.value, formula.bonus)
        found = [
            self.exemption.why,
            SCALES.get(formula.value.scale),
            PARENTS.get(formula.bonus.parent),
            FINISHED.get(min(formula.finished, IN_ITS_OWN_WAY)),
        ]
        if self.is_named and text != whole_formula(*self.forms.stated):
            found.append(f"The formula is not the header's {whole_formula(*self.forms.stated)}.")
        if header.c is not None and formula.c == ANY_C and not formula.c_varies:
            found.append(f"The choices fit a c from {low:.4g} to {high:.4g}, not {header.c:.4g}.")
        if fit.aim.is_paranoid:
            found.append("The other players minimise the first one's value.")
        if self.counting and self.counting.omission:
            found.append("Figures are kept on the edges, so the root or the leaf has none.")
        return list(filter(None, found))

    def _unexplained(self, verdict: Verdict, notes: Notes) -> Verdict:
        """No formula fits, so only a choice that is plainly bad says anything."""
        counts = [len(self.fitter.scores(aim).dominated()) for aim in self.sound]
        best = self.sound[int(np.argmin(counts))]
        if min(counts) < counts[0] / 3:
            verdict = Verdict([best.shift], best.rule, True)
        for aim in self.faulty:
            if self._is_plainly_followed(aim, best):
                notes.checked(SELECTION, self._wrong_aim(aim))
                return verdict
        if self.lacks_priors:
            notes.unchecked(SELECTION, "The formula needs each move's prior.", "priors")
        elif not self.is_named:
            why = "No usual formula fits, and the header names none."
            notes.unchecked(SELECTION, why, "formula")
        elif doubt := self._doubt():
            notes.unchecked(SELECTION, *doubt)
        else:
            advice = (
                "No value of c and no usual formula explains its choices: check that the score "
                "uses the mean, the parent's visits as N, and the maximum. If it has another "
                "formula or technique on purpose, give that in the header."
            )
            notes.checked(SELECTION, self._finding("selection_mismatch", best, advice))
            verdict.scoring = stated_scoring(self.table)
        return verdict

    def _is_plainly_followed(self, faulty: Aim, sound: Aim) -> bool:
        against, bad = (self.fitter.scores(aim).dominated() for aim in (faulty, sound))
        parents = np.unique(self.table.parents[self.fitter.choices.nodes[bad]])
        if len(bad) < ENOUGH_MISFITS or len(parents) < ENOUGH_PARENTS:
            return False
        # Priors may outweigh a mean. Some such choices are let pass if the sums are wrong too.
        return len(against) <= (len(bad) / 4 if self._doubt_of_viewpoint() else 0)

    def _doubt(self) -> tuple[str, str | None] | None:
        """What the trace could be hiding that would explain the choices."""
        table = self.table
        slips = len(self.fitter.scores(self.sound[0]).misfits(self.fitter.stated))
        is_close = slips <= len(self.fitter.choices.rows) * HIDDEN_SHARE
        if self.hides_proofs or (is_close and table.is_kept.any()):
            return "A solver may have proven nodes of the kept tree before the trace began.", None
        if self.backup and self.backup.rule.is_inferred:
            return "Scores may depend on the rewards in a way that the sums do not show.", "rewards"
        if self.backup:
            return None
        hidden = "The program's figures may not be what the paths add up to.", "stats"
        if table.header.value_range == "any" or _starts_deep(table):
            return hidden
        rows = self.chooser.rows[table.parents[table.nodes[self.chooser.rows]] == ROOT]
        at_root = self.chooser.at(rows[:2000])
        fitter = Fitter(at_root, self.forms, self.sound, [], self.ends)
        loose = fitter.stated._replace(c=ANY_C, finished=IN_ITS_OWN_WAY, c_varies=True)
        misfits = min(len(fitter.scores(aim).misfits(loose)) for aim in self.sound)
        return hidden if misfits <= len(at_root.rows) * HIDDEN_SHARE else None

    def _doubt_of_viewpoint(self) -> Finding | None:
        """None if the values are the header's, once the right player moves first."""
        table, backup = self.table, self.backup
        for shift in self.aims.shifts if backup else ():
            meant = holders_by(self.header.viewpoint, table, (table.movers + shift) % table.players)
            if backup and (backup.viewpoint == meant)[1:].all():
                return None
        return backup.doubt if backup else None

    def _wrong_aim(self, aim: Aim) -> Finding:
        if (doubt := self._doubt_of_viewpoint()) and aim.fault != "no_rewards":
            return doubt
        if aim.fault == "cooperate":
            advice = (
                f"Every choice in the trace is the best for player {aim.player}, as if the others "
                "were helping. Maximise the value of the player who is choosing: flip the mean, "
                "or minimise, on the opponent's turns."
            )
            return self._finding("opponent_cooperates", self.sound[0], advice)
        advice = WORST if aim.fault == "worst" else NO_REWARD
        return self._finding("selection_mismatch", self.sound[0], advice)

    def _finding(self, kind: Kind, aim: Aim, advice: str) -> Finding:
        """At the first choice that the header's formula would not make."""
        scores, choices = self.fitter.scores(aim), self.fitter.choices
        is_scored = self.is_named and not self.lacks_priors
        options = scores.misfits(self.fitter.stated), scores.dominated(), np.ones(1, int)
        rival = int(next(each for each in options[not is_scored :] if len(each))[0])
        choice = int(np.searchsorted(choices.starts, rival, "right")) - 1
        better, taken = (self._candidate(scores, each) for each in (rival, choices.starts[choice]))
        message = f"Expected selection to prefer {better}, but it took {taken}. {advice}"
        return self.table.finding(kind, choices.rows[choice], message)

    def _candidate(self, scores: Scores, index: int) -> str:
        name = self.table.name(scores.choices.nodes[index])
        mean, visits = scores.means[index] + 0, scores.visits[index]
        if self.header.c is None or not self.is_named or self.lacks_priors:
            return f"{name} (mean {mean:.4g} for the chooser, visits {visits:g})"
        score = scores.score(self.fitter.stated, self.header.c, index)
        return f"{name} (mean {mean:.4g} for the chooser, visits {visits:g}, score {score:.4g})"

    def _scoring(self, fit: Fit) -> Scoring | None:
        """Only where the tree's own figures give the same scores."""
        formula, (low, high) = fit.formula, fit.c
        is_hidden = formula.value.scale or formula.value.flips_after or fit.aim.is_paranoid
        is_vague = not fit.is_plain or high == math.inf
        is_rescaled = fit.aim.rule.rewards is None and fit.aim.rule is not PLAIN
        if is_hidden or is_vague or is_rescaled or self.sharing.kind != "none":
            return None
        c = (low + high) / 2 if formula.c == ANY_C else self.header.c or 0
        ends = self.ends.is_terminal if formula.finished == WITHOUT_BONUS else None
        return Scoring(whole_formula(formula.value, formula.bonus), c, formula.bonus.parent, ends)


def _are_even(table: PathTable) -> bool:
    """Whether siblings always have the same prior."""
    moves = np.flatnonzero(~table.is_outcome)[1:]
    one = np.zeros(table.count)
    one[table.parents[moves]] = table.priors[moves]
    return bool((np.abs(table.priors[moves] - one[table.parents[moves]]) < 1e-3).all())


def _starts_deep(table: PathTable) -> bool:
    """Whether some paths reach several new nodes at once, as they do in a tree that was kept."""
    added = np.bincount(table.born[1:][~table.is_outcome[1:]], minlength=1)
    return bool(added[:2].sum() > 1 or 0 < (added > 1).sum() < (added == 1).sum())
