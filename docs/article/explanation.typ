#import "layout.typ": *
#import "numbers.typ": *

= What explains the paper's numbers

#let printed = results("explanation")
#let kind(reading, start) = where(printed, reading: reading).filter(row => row.quantity.starts-with(start))
#let miss(row) = calc.abs(over-paper(row) - 1)
#let rounding = one(results("verdicts"), claim: "shortfall").tolerance
#let within-rounding(row) = calc.abs(row.mean - row.paper) <= rounding
#let top(reading) = one(printed, reading: reading, quantity: "shortfall at 346, ratio 0.5")
#let factor = one(results("load_factors"), reading: "explanation").load_factor
#says(top("study").low > 2 * top("study").paper, "the study's reading leaves far too much without a backup")

#topic("The puzzle.", "09") Table 6 lists the capacity of all primaries and of all backups. Their difference is the
_shortfall_: bandwidth that was accepted, but left without a backup. At the top load and ratio 0.5 the paper's is
#num(top("study").paper)~±~#num(rounding) units, the ± being its rounding. The study's reading gives
#interval(top("study"), step: 100). Whatever the authors ran was far better at finding a _full_ backup.

#let shortfalls = kind("explanation", "shortfall")
#let crossings = kind("explanation", "1% blocking")
#let lost = kind("explanation", "capacity lost").filter(row => "fit" not in row.quantity)
#says(shortfalls.all(within-rounding), "the explanation gives every shortfall within the paper's rounding")

#topic("The widest backup.", "09") Algorithm 1 finds $b$ backups with room, and both our readings take the _shortest_
such routes. But the paper never says shortest, and its text asks for the least congested backup. The *widest search*
takes that at its word, and picks the route with most room among the 32 shortest. *The explanation* is the widest search
with first fit, and two more parts. We *fit one number*: all loads are multiplied by #num(factor, digits: 3), at which
ratio 1 loses as much capacity as in Table 6. And we count a class's blocked requests over _all_ requests.

The fit sees no partial backup. Yet on new seeds all #word(shortfalls.len()) shortfalls fall within the paper's rounding
(@explained). Below ratio 1 the capacity lost is #span(lost.map(over-paper), digits: 2) times the paper's. Blocking
reaches 1% at #listed(crossings.map(row => interval(row, digits: 1))), against #listed(column(crossings, "paper")). For
the other mix, both OC-24 levels of Figure 2 are within
#percent(ceiled(most(kind("explanation", "OC-24").map(miss)), digits: 2)).

#figure(
  placement: auto,
  wide(picture("explanation", width: 100%, alt: "The paper's simulated numbers, and ours under three readings")),
  caption: [
    Every simulated number that the paper prints, with our 95% intervals. Rows are named by their point on the paper's
    axis and their ratio, and (fit) marks the four that the fit saw. Grey is the paper's rounding, and its 99% is a
    lower bound.
  ],
) <explained>

#let without(part, quantity) = one(results("explanation_parts", as-text: true), variation: part, quantity: quantity)
#let breaks(..which) = without(..which).breaks == "True"
#let per-loss(reading) = {
  let rows = where(results("explanation_unfitted"), reading: reading)
  100 * column(rows, "mean").sum() / column(rows, "lost_mean").sum()
}
#let halves(start) = kind("study", start).filter(row => row.quantity.ends-with("ratio 0.5"))
#let papers = 100 * column(halves("shortfall"), "paper").sum() / column(halves("capacity lost"), "paper").sum()
#says(breaks("No widest search", top("study").quantity), "no refit saves the shortest routes")
#says(breaks("No fitted factor", "1% blocking at ratio 1"), "the levels need the factor")
#says(breaks("Over the class", "OC-24 blocking at 260, ratio 1"), "Figure 2 needs its denominator")

#topic("Each part has a job, and the heart of it needs no fit.", "09") Without the widest search, and with the factor
fitted anew, the top shortfall is about #num(calc.round(float(without("No widest search", top("study").quantity).mean), digits: -3)). Without the
factor the levels are too low, and without the denominator Figure 2 breaks. The load can also be taken out of the
question. For each 100 units lost at ratio 0.5, the paper leaves about #num(papers) without a backup. With nothing
fitted, the widest search leaves #num(per-loss("Widest, first-fit")), the study's reading
#num(per-loss("The study's reading")), and the defaults #num(per-loss("The library's defaults")).

#let oc12(reading) = kind(reading, "OC-12")
#let maps = where(results("explanation_maps"), reading: "widest", measure: "lost over the paper's")
#says(oc12("explanation").all(row => row.high < row.paper), "the explanation blocks too few OC-12 requests")
#says(kind("rival", "shortfall").all(within-rounding), "the rival fits too")
#says(most(oc12("rival").map(miss)) < least(oc12("explanation").map(miss)), "the rival is nearer on OC-12")

#topic("It is no proof of what the authors ran.", "09") We *selected* the explanation after many readings had failed. It
blocks only #span(oc12("explanation").map(over-paper), digits: 1) times as many OC-12 requests as the paper, and loses
too much at the top load. Nor can we say what the factor stands for. The emptiest wavelength for primaries does nearly
as well without it, and moving one link of ARPANET takes the loss from
#span(column(maps, "mean"), digits: 1) times the paper's. And a _rival_ fits too, and is nearer on OC-12: keep to the
shortest routes, but ask for a full backup first. We prefer the widest search because the paper's words support it. The
numbers say only what the two share: the authors' program found a full backup nearly whenever there was one.
