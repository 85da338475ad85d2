#import "layout.typ": *
#import "numbers.typ": *

#let verdicts = results("verdicts")
#let claim(name) = one(verdicts, claim: name)
#let passes(verdict) = verdict.starts-with("reproduced")

= The paper's results, with nothing fitted

#let first = results("experiment_1").filter(row => row.source != "printed table")
#let (full, partial) = (1, 0.6).map(ratio => one(results("experiment_1_routes"), ratio: ratio))
#let (paper-full, paper-partial) = ("full_links", "partial_links").map(name => claim(name).value)
#says(
  first.all(row => row.status == "optimal")
    and where(first, ratio: 1).all(row => row.wavelength_links == paper-full)
    and where(first, ratio: 0.6).all(row => row.wavelength_links == paper-partial),
  "both models prove the paper's optima for Experiment I",
)
#says(passes(claim("partial_wavelengths").verdict), "one wavelength is enough at ratio 0.6")
#says(full.shortest < full.printed and full.shortest > partial.shortest, "shorter routes take part of the saving away")
#says(full.status == "optimal" and partial.status == "optimal", "the designs on shorter routes are optimal")

#topic("Experiment I reproduces exactly.", "03") Its #num(claim("table_1_requests").ours) requests need
#num(paper-full) wavelength-links with full protection and #num(paper-partial) at ratio 0.6, where one wavelength a
fibre is enough. Both forms of the ILP prove these optimal. But some of the printed routes are needlessly long. On the
shortest disjoint pairs the two optima are #num(full.shortest) and #num(partial.shortest), so partial protection saves
#word(full.shortest - partial.shortest) wavelength-links and not #word(paper-full - paper-partial).

#let second = one(results("experiment_2"), ratio: 0.5)
#let exits = results("experiment_2_cut")
#let inside = column(exits, "inside").dedup()
#let leaving = given("table_4").filter(row => row.source in inside and row.target not in inside)
#let (needed, held) = (column(leaving, "bandwidth").sum(), 3 * 48)
#let ties = results("experiment_2_tie_breaks")
#let paper-links = claim("second_links").value
#let matching = ties.filter(row => row.wavelength_links == paper-links)
#says(one(results("experiment_2"), ratio: 1).status == "infeasible", "Experiment II cannot be fully protected")
#says(exits.len() == 2 and needed > held, "a bottleneck of two links proves that")
#says((second, ..ties).all(row => row.status == "optimal"), "the designs of Experiment II are optimal")
#says(second.wavelength_links != paper-links and matching != (), "other routes give the paper's number")

#topic("Experiment II reproduces but for one number.", "04", "20") The paper finds no fully protected design for
#num(claim("table_4_requests").ours) requests on three wavelengths. There is none, on any routes, and the proof needs
only a pencil. Two links join the nodes #listed(inside) to the rest of the network (@networks). Each of the
#num(leaving.len()) requests that leave those nodes needs both links, one for its primary and one for its backup. So
each outgoing fibre must carry #num(needed) units, and it holds #num(held). At ratio 0.5 the traffic fits. Our optimum
is #num(second.wavelength_links) wavelength-links and the paper's is #num(paper-links). The routes that it does not
print are enough to explain this: #word(ties.len()) ways to break ties among them give
#span(column(ties, "wavelength_links")), and #word(matching.len()) of those give #num(paper-links).

#figure(
  placement: auto,
  wide(grid(
    columns: 2,
    column-gutter: 1em,
    ..("figure_1a", "figure_1b").map(picture.with(width: 92%, alt: "Blocking rises with load, most at ratio 1")),
  )),
  caption: [
    Our version of Figure 1: blocking on ARPANET under the study's reading, against the paper's axis. The black markers
    are the two points that the paper's text quotes. Most intervals are smaller than the markers.
  ],
) <blocking>

#let crossing(reading, ratio) = one(results("crossings"), reading: reading, ratio: ratio)
#let crossings(reading) = listed((1, 0.75).map(ratio => interval(crossing(reading, ratio), digits: 1)))
// The share of the blocking at ratio 1 that ratio 0.5 removes, at each point of a figure.
#let removed(rows, axis) = where(rows, ratio: 1).map(row => {
  1 - one(rows, mix: row.mix, ratio: 0.5, ..((axis): row.at(axis))).mean / row.mean
})
#let on-arpanet = removed(results("figure_1"), "link_load")
#let on-ten-nodes = removed(results("figure_1_ten_node"), "load")
#let pairs = results("figure_1").filter(row => row.ratio == 1).map(row => {
  (1, 0.75, 0.5).map(ratio => one(results("figure_1"), mix: row.mix, link_load: row.link_load, ratio: ratio).mean)
})
#for name in ("rises_with_load", "falls_to_075", "falls_to_05", "ten_node_trends") {
  says(passes(claim(name).verdict) and passes(claim(name).defaults_verdict), "the trends of Figure 1 reproduce")
}
#says(least(on-arpanet + on-ten-nodes) > 0, "ratio 0.5 lowers blocking on both of the paper's networks")
#says(pairs.all(((full, middle, low)) => full - middle > middle - low), "the first step brings most of the fall")

#topic("Blocking follows the paper's trends.", "06", "20") On both of its networks and under both readings, blocking rises
with load and is lower with partial protection (@blocking). Under the study's reading, halving the guarantee removes
#percents(on-arpanet) of the blocking on ARPANET, and #percents(on-ten-nodes) on the small network. On ARPANET most of
that comes with the first step, to ratio 0.75. The paper reads off where, on its axis, the mix 3:3:4 is blocked 1% of
the time: about #num(crossing("study", 1).paper) at ratio 1 and #num(crossing("study", 0.75).paper) at ratio 0.75. The
study's reading gives #crossings("study"). The defaults give #crossings("defaults").

#let lost(reading) = column(where(results("lost_capacity"), reading: reading), "over_paper")
#let gain(reading) = one(results("gain"), reading: reading)
#let carried = where(results("table_6"), capacity: "primary").map(row => calc.abs(over-paper(row) - 1))

#topic("The size of the effect hangs on the reading.", "06", "20") Under the study's reading we are within
#percent(ceiled(most(carried), digits: 3), digits: 1) of each of Table 6's #word(carried.len()) primary capacities. That
proves little, since nearly all that is offered is carried. The harder test is the capacity _lost_. The study's reading
loses #span(lost("study"), digits: 2) times what the paper does, and the defaults #span(lost("defaults"), digits: 2)
times. Call the share of the loss, or of the blocking, at ratio 1 that ratio 0.5 removes the _gain_. The paper's is
#num(gain("study").paper, digits: 2). Ours is #interval(gain("study"), digits: 3) under the study's reading, and
#interval(gain("defaults"), digits: 3) under the defaults.

#let change(size) = one(results("class_changes"), reading: "study", size: size)
#let named = one(given("quoted_points"), quantity: "blocking_oc24", ratio: 1).link_load
#let protected = claim("mostly_full_at_260")
#let share(prefix) = (
  mean: protected.at(prefix + "ours"),
  low: protected.at(prefix + "low"),
  high: protected.at(prefix + "high"),
)
#says(change(24).high < 0 and change(12).low > 0, "a lower ratio helps OC-24 and hurts OC-12")
#says(change(12).high < -change(24).high / 100, "the harm to OC-12 is slight")
#says(claim("oc3_never").ours == 0, "no OC-3 request is blocked at the paper's load")
#says(least(column(results("figure_3"), "mean")) > 90, "most backups are complete at every load")
#says(protected.high < protected.value and protected.defaults_low > protected.value, "only the defaults reach 99%")
#says(claim("mostly_full_at_all_loads").defaults_low < protected.value, "the defaults miss 99% at heavier loads")

#topic("The large requests benefit.", "07", "10") The paper observes that a lower ratio helps OC-24 requests and hurts OC-12
ones. We see both (@classes), and the harm is slight. At #num(named) on its axis, the only point that it names for the
mix 1:3:4, ratio 0.5 blocks #interval(change(24), scale: -1e6) fewer of every million OC-24 requests, and
#interval(change(12), scale: 1e6, digits: 1) more of every million OC-12. No OC-3 request is blocked there. The
paper says that of all loads, which our runs cannot confirm.

#topic("Most backups are still complete.", "07") The paper's Figure 3 has over #percent(protected.value) of
connections fully protected at all loads, even at ratio 0.5. At #num(named) on its axis the study's reading falls just
short, with #percent-interval(share("")). The defaults pass there, with #percent-interval(share("defaults_")), but not
at heavier loads, and we do not know how far that figure's axis ran.

#figure(
  placement: auto,
  wide(grid(
    columns: 2,
    column-gutter: 1em,
    align: horizon,
    picture("figure_2", width: 80%, alt: "A lower ratio raises OC-12 blocking and lowers OC-24 blocking"),
    picture("figure_3", width: 80%, alt: "The share of connections with a full backup falls with load"),
  )),
  caption: [
    Our versions of Figure 2 (left) and Figure 3 (right), for the mix 1:3:4 under the study's reading. The paper's two
    quoted points for each class (black) come in the same order as ours, at other heights. An arrow is an upper bound,
    where no request was blocked.
  ],
) <classes>
