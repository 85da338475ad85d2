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
  A request for #bandwidth OC-1 has its primary. Its guarantee is #guarantee.

  Step 4: find three routes with room for the guarantee.

  Step 5: take the one with most room.
])

#slide([It depends on which three you find], "05", beside(share: 0.6fr, offers(near, wide))[
  - The three *shortest* with room: route #near.name wins, with a partial backup of #calc.min(near.room, bandwidth).
  - The three *widest*: route #wide.name wins, with a full backup of #calc.min(wide.room, bandwidth).

  The paper does not say. *The study's reading* takes the shortest. Keep the other in mind.
])

#slide([A lower ratio turns fewer requests away], "06")[
  #shown("figure_1", height: 9.8cm)
  #aside[The paper's Figure 1, under the study's reading, which was selected among many but fits no number.]
]

#slide([The largest requests gain, and the middle ones pay], "07")[
  #shown("figure_2", height: 9.8cm)
  #aside[The paper's Figure 2. A large request that is rescued takes room that a smaller one would have had.]
]

// EXPLANATION

// Other networks

#slide(ask: true, [which networks gain most?], "11")[
  The *gain* is the share of the blocking that goes when the ratio falls from 1 to 0.5.
  - A sparse network, close to a ring?
  - A dense one, with a link between most pairs?

  Which blocked requests can a lower guarantee rescue at all?
]

#let survey = results("gain_survey")
#slide([Those that block for want of a backup], "11", beside(share: 1.4fr, shown("gain_survey"))[
  - A lower ratio rescues a request that found a primary, but no backup.
  - The share of those is a rough guide to the gain.
])

#slide([What to take home], "00")[
  - Partial protection can save equipment, and turn fewer requests away. How much depends on the network.
  - One unstated word in an algorithm can change its results several-fold.
  - A fit is evidence, and no proof. Say what was selected, and what was fitted.

  *Next:* the exercises of notebooks 01 and 05. Then build the model (notebook 17) and the simulator (notebook 18) yourself.
]
