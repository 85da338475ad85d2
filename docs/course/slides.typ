// The 90-minute class, as notes.md plans it. Every result is read from figures/, and `says` guards those put in words.
#import "slide_layout.typ": *
#import "numbers.typ": *

#show: deck.with(title: "Partial protection in optical networks")
#let shown(name, height: 11.5cm) = align(center, picture(name, width: 100%, height: height, fit: "contain"))

#page(fill: blue, align(horizon, text(white)[
  #text(44pt, weight: "bold")[Is half a backup enough?]

  #text(28pt)[Partial protection in optical networks, \ and what it takes to reproduce a paper]

  #v(1.5em)
  #text(18pt)[After Fang, Sivakumar, Somani and Sivalingam, \ _On Partial Protection in Groomed Optical WDM Mesh Networks_, 2005]
]))

// The idea

#let (to-b, to-c, capacity) = (36, 24, 48)
#let requests = grid(
  columns: (1fr, 1fr),
  triangle("B")[#to-b OC-1 from A to B],
  triangle("C")[#to-c OC-1 from A to C],
)

#slide([Cables get cut, so every connection has two paths], "01")[
  #requests
  #v(0.5em)
  The #text(blue)[*primary*] (solid) carries the traffic. The #text(orange.darken(25%))[*backup*] (dashed) shares no link
  with it, and waits. Its capacity is reserved, and carries nothing until a cut.
]

#slide([What a network pays for], "01")[
  - A link is two *fibres*, one for each direction. A fibre carries several *wavelengths*.
  - A wavelength holds #capacity units, called OC-1. Small requests share one: *grooming*.
  - A path keeps the same wavelength from end to end.
  - The cost is the number of *wavelength-links*: wavelengths lit on a fibre. \ A nearly empty one costs as much as a full one.
  - *The paper's idea:* promise a backup for only a share of each request, the *ratio*.
]

#slide(ask: true, [how many wavelength-links?], "01")[
  #requests
  #v(0.5em)
  Each fibre has two wavelengths of #capacity OC-1. Count the wavelength-links with full backups, and then with backups
  of half the size.
]

#let design(title, fibres) = {
  let lit = fibres.values().join().filter(parts => parts != ())
  assert(lit.all(parts => parts.map(array.first).sum() <= capacity))
  align(center)[*#title lights #lit.len()* #wavelengths(fibres, capacity)]
}
#slide([Smaller backups leave a wavelength dark], "01")[
  #let (b, c) = ((to-b, blue), (to-c, blue))
  #let backups(ratio) = (to-b, to-c).map(size => (calc.ceil(ratio * size), orange))
  #let ((full-b, full-c), (half-b, half-c)) = (backups(1), backups(0.5))
  #beside(
    design([Ratio 1], ("A→B": ((b,), (full-c,)), "A→C": ((full-b,), (c,)), "C→B": ((full-b,), ()), "B→C": ((), (full-c,)))),
    design([Ratio 0.5], ("A→B": ((b, half-c), ()), "A→C": ((c, half-b), ()), "C→B": ((half-b,), ()), "B→C": ((half-c,), ()))),
  )
  #v(0.5em)
  Count the outlined boxes. Primaries are blue, and backups orange.
]

// Fixed traffic

#slide([The paper asks two questions], "02")[
  #shown("networks", height: 8.3cm)
  #beside[*Fixed traffic, on ten nodes:* how much equipment is needed?][*Changing traffic, on ARPANET:* how many requests are turned away?]
]

#slide([Fixed traffic is an integer linear program], "03")[
  Request $m$ has two disjoint routes, a bandwidth $d_m$, \ and a *guarantee* $b_m = ceil("ratio" dot d_m)$.
  #table(
    columns: (auto, 1fr),
    [Variable], [It is 1 if],
    $delta_(m,r,w), gamma_(m,r,w)$, [the primary, or the backup, of $m$ takes route $r$ on wavelength $w$],
    $u_(i j,w)$, [wavelength $w$ is lit on fibre $i j$],
  )
  *ILP I* minimises $sum u_(i j,w)$, plus a charge for primaries that share a fibre. \
  *ILP II* then hands the spare room in lit wavelengths to the backups.
]

#let rules = (
  ([One primary, one backup], $sum_(r,w) delta_(m,r,w) = sum_(r,w) gamma_(m,r,w) = 1$, [Nothing is carried, at no cost.]),
  ([On different routes], $sum_w delta_(m,r,w) = sum_w gamma_(m,1-r,w)$, [One cut can take both paths.]),
  ([A wavelength holds $C$], $sum (d_m delta_(m,r,w) + b_m gamma_(m,r,w)) <= C$, [Everything piles onto one wavelength.]),
  ([What is used is lit], $sum (delta_(m,r,w) + gamma_(m,r,w)) <= B u_(i j,w)$, [Wavelengths are used, and never paid for.]),
)
#slide(ask: true, [what goes wrong without each rule?], "03")[
  #table(columns: (auto, 1fr), inset: 14pt, [Rule], [Constraint], ..rules.map(rule => rule.slice(0, 2)).flatten())
  #aside[The last two hold for each wavelength of each fibre, and sum over the routes that cross it. \ $B$ is a big constant.]
]

#slide([The solver takes every gap that we leave], "03")[
  #table(columns: (auto, 1fr), inset: 14pt, [Rule], [Without it], ..rules.map(rule => (rule.first(), rule.last())).flatten())
  The ratio enters in one place only: the $b_m$ in the rule for capacity.
]

#let cost(ratio, source) = one(results("experiment_1"), ratio: ratio, source: source)
#let ours(ratio) = cost(ratio, "tighter model")
#says(
  (1, 0.6).all(ratio => ours(ratio).status == "optimal" and ours(ratio).wavelength_links == cost(ratio, "printed table").wavelength_links),
  "Experiment I reproduces exactly",
)
#slide([Experiment I reproduces exactly], "03", beside(share: 1.7fr, shown("experiment_1_designs", height: 12cm))[
  - Full backups need *#num(ours(1).wavelength_links)* wavelength-links.
  - At ratio 0.6, *#num(ours(0.6).wavelength_links)* are enough.
  - Both are the paper's numbers, and both are proved optimal.
])

#let heavier(ratio) = one(results("experiment_2"), ratio: ratio)
#says(heavier(1).status == "infeasible" and heavier(0.5).status == "optimal", "Experiment II fits only at ratio 0.5")
#slide([Experiment II: only partial protection fits], "04", beside(share: 1.5fr, shown("experiment_2_cut"))[
  - With heavier traffic, no design has full backups. One bottleneck proves it.
  - At ratio 0.5, *#num(heavier(0.5).wavelength_links)* wavelength-links carry it all.
  - The paper's cost differs, on routes that it does not print.
])

// Changing traffic

#slide([Changing traffic: Algorithm 1 decides at once], "05")[
  A request for $d$ arrives, with a guarantee of $b_m$.
  + List three candidate primaries, shortest first.
  + Take the shortest on which one wavelength has room for $d$.
  + List the routes that avoid its links.
  + Find three of them with room for $b_m$. If there is none, try the next primary.
  + Take the one with most room, $e$, and reserve $min(e, d)$ on it.
  If no primary is left, the request is *blocked*.
]

#let (bandwidth, guarantee) = (24, 12)
#let routes = (("P", 2, 6), ("Q", 3, 12), ("R", 3, 18), ("S", 4, 15), ("T", 5, 30)).map(((name, hops, room)) => (name: name, hops: hops, room: room))
#let with-room = routes.filter(route => route.room >= guarantee)
#let widest(routes) = routes.sorted(key: route => route.room).last()
#let (near, wide) = (widest(with-room.slice(0, 3)), widest(with-room))
#let offers(..marked) = table(
  columns: 3, align: center,
  fill: (_, y) => if y > 0 and routes.at(y - 1) in marked.pos() { orange.lighten(60%) },
  [Route], [Hops], [Room],
  ..routes.map(route => route.values().map(str)).flatten(),
)
#slide(ask: true, [which backup, and how large?], "05", beside(share: 0.6fr, offers())[
  A request for #bandwidth OC-1 has its primary. \ Its guarantee is #guarantee.

  Step 4: find three routes with room for the guarantee.

  Step 5: take the one with most room.
])

#slide([It depends on which three you find], "05", beside(share: 0.6fr, offers(near, wide))[
  - The three *shortest* with room: route #near.name wins, with a partial backup of #calc.min(near.room, bandwidth).
  - The three *widest*: route #wide.name wins, with a full backup of #calc.min(wide.room, bandwidth).

  The paper does not say. *The study's reading* takes the shortest. Keep the other in mind.
])

#slide([A lower ratio turns fewer requests away], "06")[
  #beside(shown("figure_1a", height: 9.3cm), shown("figure_1b", height: 9.3cm))
  #aside[The paper's Figure 1, for two mixes of OC-3, OC-12 and OC-24. The black points are the paper's own. \
    The curves are the study's reading, which we selected among many, but which fits no number.]
]

#let by-class = results("figure_2")
#let at-top(size, ratio) = where(by-class, size: size, ratio: ratio).sorted(key: row => row.link_load).last()
#says(at-top(24, 0.5).high < at-top(24, 1).low and at-top(12, 0.5).low > at-top(12, 1).high, "OC-24 gains and OC-12 pays")
#slide([The largest requests gain, and the middle ones pay], "07", beside(share: 0.8fr, shown("figure_2", height: 12.2cm))[
  - Nearly all the blocked requests are OC-24, and a lower ratio helps them.
  - Each one that is rescued takes room that an OC-12 might have had.
  - Those are the paper's trends. But its black points lie off our curves. Why?
])

// The explanation

#let explanation = results("explanation")
#let result(quantity, reading) = one(explanation, quantity: quantity, reading: reading)
#let shortfall = result.with("shortfall at 346, ratio 0.5")
#let in-hundreds(row) = {
  let rounded(value) = num(calc.round(value, digits: -2))
  rounded(row.mean) + "\u{a0}±\u{a0}" + rounded(row.high - row.mean)
}
#slide(ask: true, [what did the authors do differently?], "09")[
  The *shortfall* is the bandwidth that is carried without a backup. \
  At the top load and ratio 0.5, in OC-1 for a million requests, it is:
  #align(center, table(
    columns: 2, align: center,
    [The paper], [The study's reading],
    [about #num(shortfall("study").paper)], in-hundreds(shortfall("study")),
  ))
  Their backups are full far more often than ours. \ Which step of Algorithm 1 could do that?
]

#let unfitted(reading) = where(results("explanation_unfitted"), reading: reading).map(row => row.mean / row.lost_mean)
#says(2 * most(unfitted("Widest, first-fit")) < least(unfitted("The study's reading")), "the widest search leaves far less")
#slide([Perhaps they took the widest backup], "09", beside(share: 1.5fr, shown("explanation_unfitted"))[
  - Step 4 never says _shortest_.
  - Search all the routes for the one with most room, and the shortfall falls to the paper's.
  - Nothing in this picture is fitted.

  #aside[Across: what blocking loses. First-fit and most-free are two ways to pick the primary's wavelength.]
])

#let factor = one(results("load_factors"), reading: "explanation").load_factor
#let compared(label, quantity, scale: 1, digits: 0, printed: 0) = (
  label,
  num(scale * result(quantity, "study").paper, digits: printed),
  ..("study", "explanation").map(reading => interval(result(quantity, reading), scale: scale, digits: digits)),
)
#slide([With one fitted number, more falls into place], "09")[
  *The explanation:* the widest backup with first-fit, all loads times #num(factor, digits: 3) (*fitted*), and a class's
  blocking counted over all requests.
  #set text(19pt)
  #table(
    columns: (1fr, auto, auto, auto), align: (left, right, right, right),
    [], [Paper], [Study's reading], [Explanation],
    ..compared([Shortfall in thousands, ratio 0.75], "shortfall at 346, ratio 0.75", scale: 0.001, digits: 1),
    ..compared([Shortfall in thousands, ratio 0.5], "shortfall at 346, ratio 0.5", scale: 0.001, digits: 1),
    ..compared([Load at 1% blocking, ratio 0.75], "1% blocking at ratio 0.75", digits: 1),
    ..compared([OC-24 blocked in 1,000, ratio 1], "OC-24 blocking at 260, ratio 1", scale: 1000, digits: 2, printed: 2),
    ..compared([OC-24 blocked in 1,000, ratio 0.5], "OC-24 blocking at 260, ratio 0.5", scale: 1000, digits: 2, printed: 2),
  )
  #aside[The fit saw none of these numbers. The shortfall is at the top load. Each ± is a 95% interval.]
]

#slide(ask: true, [do we now know what the authors ran?], "09")[
  - What would you want to know about how we found the explanation?
  - Which of the paper's numbers did the last slide leave out?
  - What would settle the matter?
]

#let oc-12 = ("1", "0.5").map(ratio => over-paper(result("OC-12 blocking at 260, ratio " + ratio, "explanation")))
#let lost = ("0.75", "0.5").map(ratio => over-paper(result("capacity lost at 346, ratio " + ratio, "explanation")) - 1)
#says(most(oc-12) < 1 and least(lost) > 0, "the explanation blocks too few OC-12, and loses too much capacity")
#slide([No: a fit is evidence, and no proof], "09")[
  - It was *selected*, after many readings that failed, and one number is *fitted*.
  - *It misses.* It blocks only #span(oc-12, digits: 1) times as many OC-12 requests as the paper. \
    At the top load it loses #percents(lost) too much capacity.
  - *A rival fits too:* ask for a full backup first, and only then for less. \
    Its shortfall is #in-hundreds(shortfall("rival")), against the paper's #num(shortfall("rival").paper).
  - Both find a full backup nearly whenever there is one. Only the authors' code could say how theirs did.
]

#let headlines = results("headlines", as-text: true)
#let judged(title, verdict) = {
  let found = headlines.filter(row => row.study_verdict.starts-with(verdict))
  [*#title: #found.len()* #text(18pt, list(spacing: 0.7em, ..found.map(row => row.label.trim(" at", at: end))))]
}
#let first-declared = one(results("verdict_counts"), reading: "study", tests: "as first declared")
#slide([The verdict on the paper's #headlines.len() main results], "10")[
  #grid(
    columns: (1fr, 1fr, 0.8fr), column-gutter: 1em, align: top,
    judged([Reproduced], "reproduced"), judged([Not reproduced], "not"), judged([Inconclusive], "inconclusive"),
  )
  #v(0.5em)
  #aside[Under the study's reading. The explanation is fitted, so it does not count. \
    We changed some tests after seeing results. With the tests as first declared, #num(first-declared.reproduced) are reproduced.]
]

// Other networks

#slide(ask: true, [which networks gain most?], "11")[
  The *gain* is the share of the blocking that goes when the ratio falls from 1 to 0.5.
  - A sparse network, close to a ring?
  - A dense one, with a link between most pairs?

  Which blocked requests can a lower guarantee rescue at all?
]

#let widest-gain(network) = {
  let row = one(results("gain_survey"), network: network, reading: "the widest search")
  interval((mean: row.gain, low: row.gain_low, high: row.gain_high))
}
#let (shortest-search, widest-search) = ("the study's reading", "the widest search").map(reading => {
  one(results("gain_summary"), reading: reading)
})
#slide([Those that block for want of a backup], "11")[
  #shown("gain_survey", height: 10.6cm)
  #align(center)[The share of such requests is a rough guide to the gain, and no bound.]
]

#slide([The map alone does not tell, and the reading matters], "11")[
  - With the widest search a ring of twelve gains #widest-gain("ring of 12")%. \
    Of two dense networks, dfn-gwin gains #widest-gain("dfn-gwin")% and dfn-bwin #widest-gain("dfn-bwin")%.
  - On #num(widest-search.networks) networks, each loaded until about 1% is blocked:
  #align(center, table(
    columns: 3, align: (left, center, center),
    [], [Median gain], [Networks that clearly lose],
    ..(([The study's reading], shortest-search), ([The widest search], widest-search))
      .map(((name, row)) => (name, num(row.median_gain) + "%", num(row.clear_losses))).flatten(),
  ))
]

#slide([What to take home], "00")[
  - Partial protection can save equipment, and turn fewer requests away. How much depends on the network.
  - One unstated word in an algorithm can change its results several-fold.
  - A fit is evidence, and no proof. Say what was selected, and what was fitted.

  *Next:* the exercises of notebooks 01 and 05. Then build the model (notebook 17) and the simulator (notebook 18) yourself.
]
