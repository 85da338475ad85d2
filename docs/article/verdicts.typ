#import "layout.typ": *
#import "numbers.typ": *

= Verdicts

#let claims = results("verdicts")
#let headlines = results("headlines", as-text: true)
#let passes(verdict) = verdict.starts-with("reproduced")
#let count(reading, tests) = word(one(results("verdict_counts"), reading: reading, tests: tests).reproduced)
#let changed = claims.filter(row => row.remark != "")
#let distance(reading) = most(
  results("verdict_distances").filter(row => reading in row.reading).map(row => calc.abs(row.mean)),
)
#says(distance("explanation") < distance("study") / 2, "the explanation comes far nearer")

#topic("Claim by claim.", "10") We turned the paper's results into #num(claims.len()) claims. Code judges all but the
#word(where(claims, verdict: "not checkable").len()) that cannot be checked. Each test accepts a range of values, and
we hold our interval against it. One that lies across an edge is _inconclusive_, unless it is narrower than the
tolerance, when its mean decides. A count of passes would weigh a trivial check like a whole experiment, so @headlines
groups the claims that matter into #word(headlines.len()) results, each with the worst verdict of its claims. Of these,
#count("study", "as they stand") reproduce under the study's reading, and #count("defaults", "as they stand") under the
defaults. The explanation faces the same tests, but it is fitted, so we do not count it. OC-12 aside, its worst miss is
#num(distance("explanation"), digits: 1) tolerances, against #num(distance("study"), digits: 1) for the study's reading.

These verdicts were not blind. Rough prototypes had shown the size of the differences before we set the tolerances, and
we chose the grouping knowing the results. We later changed or added #num(changed.len()) tests, since they misread the
paper, were too weak, or could not fail; the notebook gives each reason. By the tests as first declared, only
#count("study", "as first declared") results reproduce under the study's reading, and
#count("defaults", "as first declared") under the defaults.

#let marks = (
  "reproduced": text(rgb("#00785a"))[●],
  "reproduced under a stated assumption": text(rgb("#00785a"))[○],
  "fits": text(rgb("#00785a"), weight: "bold")[≈],
  "inconclusive": text(quiet, weight: "bold")[?],
  "not reproduced": text(rgb("#c1272d"), weight: "bold")[×],
)
#let mark(verdict) = if verdict != "not judged" {
  text(font: "DejaVu Sans Mono", marks.at(verdict.replace("does not fit", "not reproduced")))
}
#let missed(group) = one(headlines, group: group).explanation_misses
#says("shortfall" not in missed("shortfall") and "oc24" not in missed("class_levels"), "the numbers shown do fit")
#let used = marks.keys().filter(verdict => headlines.any(row => verdict in row.values()))
#let judged(row, reading) = (mark(row.at(reading + "_verdict")), row.at(reading))

#figure(
  placement: auto,
  kind: table,
  wide({
    ruled(
      columns: (1fr, auto, 1.5em, 11.5em, 1.5em, 11.5em),
      align: left,
      inset: (x, y) => (left: if x in (3, 5) { 0pt } else { 4pt }, right: 4pt, y: 3.2pt),
      fill: (x, y) => if y > 0 and calc.even(y) { luma(246) },
      ([Result], [Paper], table.cell(colspan: 2)[Study's reading (selected)], table.cell(colspan: 2)[Explanation (fitted)]),
      headlines.map(row => (
        row.result + if row.test_changed == "yes" { " †" },
        row.paper,
        ..judged(row, "study"),
        ..judged(row, "explanation"),
      )),
    )
  }),
  caption: [
    The paper's main results: #used.map(verdict => [#mark(verdict)~#verdict]).join(", "). A † marks a test that we
    changed after seeing results. The first three rows count wavelength-links, with Experiment I at ratios 1 and 0.6.
    The two points of 1% blocking are for ratios 1 and 0.75. The next two rows are from Table 6, and the last four are
    for the mix 1:3:4 at #num(one(given("quoted_points"), quantity: "blocking_oc24", ratio: 1).link_load) on the paper's
    axis. The explanation fits the OC-1 without a backup and the OC-24 level, but those rows also hold Table 6's backup
    capacities and the OC-12 levels, which it misses.
  ],
) <headlines>
