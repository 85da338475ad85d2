#import "layout.typ": *
#import "numbers.typ": *

= The question

A wavelength of light in a fibre carries far more than most customers want, so an operator _grooms_ many small
connections onto each one. Cables get cut, so each connection has a _primary_ path and a _backup_ path that shares no
link with it. A full backup is costly. It is seldom shorter than the primary, and it stands idle nearly all the time.

The paper @paper, from the conference on Dependable Systems and Networks of 2005, offers a bargain. A request for $d$ units of bandwidth is guaranteed a backup of only $ceil(r d)$
units, where $r$ is the _protection ratio_, and gets more if there is room. After a cut the customer may be slowed
down, but is not cut off. What does the operator get in return? The paper answers twice. For a fixed set of requests,
the network needs less equipment. For requests that come and go, it turns fewer away.

We ask whether those answers can be recovered from the paper's text, how much they depend on what the text leaves out,
and when the bargain pays on other networks. We had no code or seeds of the authors, and did not contact them. Nor did
we have their plotted curves, so we compare only with the numbers in their text and tables. Below, numbered figures and
tables are the paper's, and lettered ones are ours. The margin names the notebook that holds the evidence.

= Method

#let sizes = results("network_sizes")
#let (small, arpanet) = ("ten_node", "arpanet").map(name => one(sizes, network: name))
#let runs = results("campaign")
#let seeds = column(runs, "seed").dedup()

Bandwidth is counted in OC-1 units, of which a wavelength holds 48. A path keeps one wavelength from end to end. Each
backup has its capacity to itself, and only single links fail.

#topic("Static design.", "03", "17") Each request comes with two link-disjoint routes. A first integer linear program
(ILP) chooses which is the primary, and a wavelength for each. It minimises the number of _wavelength-links_, each one
wavelength lit on one fibre, plus a penalty for primaries that share a fibre. A second ILP hands the room that is left
to the backups. We wrote both in Pyomo @pyomo and solve them with HiGHS @highs. We keep the first in two forms: as
printed, and a tighter one that has the same optimum and proves it sooner. A checker that shares no code with the
models tests the designs. "Optimal" always means proved so, on the given routes.

#topic("Dynamic traffic.", "05", "06") Requests for 3, 12 or 24 units (OC-3, OC-12, OC-24) arrive at random between
random nodes, in the _mix_ 1:3:4 or 3:3:4, and stay for an exponential time. The _load_, in Erlangs, is the number that
would be in progress in the whole network if none were refused. A fibre has 16 wavelengths. The paper's Algorithm 1
tries $k = 3$ primaries, shortest first. For one that has room, it looks for $b = 3$ backups that can hold the
guarantee, takes the least congested, and reserves on it as much of the request's bandwidth as fits. _Blocking_ is the
share of requests for which this fails. Like the paper, we run #word(seeds.len()) seeds of
#span(column(runs, "requests")) requests at each point, which makes #num(runs.len()) runs for each reading. All ratios
see the same requests, so comparisons are paired. Every ± is a 95% interval over seeds, and a range is the least and the
most of several means.

#let checks = results("validation")
#let furthest = most(column(checks, "standard errors").map(calc.abs))
#let faults = results("planted_faults").filter(row => row.fault != "none")
#let chains = faults.first().keys().filter(key => key not in ("file", "fault"))
#let second = results("own_simulator")
#says(furthest < 4, "the simulator passes every check")
#says(faults.all(row => chains.any(chain => row.at(chain) > 4)), "the chains catch every planted fault")
#says(second.all(row => row.differ == 0), "a second simulator makes the same decisions")

#topic("Is our simulator right?", "08", "18") A difference from the paper means little if the fault could be ours. So
the simulator faces #num(checks.len()) checks with known answers: the Erlang B formula and the Kaufman–Roberts
recursion @kaufman, Little's law, a job run on the public simulator Flex Net Sim @flexnetsim, and exact
Markov chains of Algorithm 1 on #word(chains.len()) tiny networks. The furthest result is #num(furthest, digits: 1)
standard errors from its answer. These checks can fail: the chains catch all #word(faults.len()) faults that we planted.
A second, plain simulator also makes the same decision on each of #num(column(second, "requests").sum()) requests, on
the paper's two networks.

#figure(
  placement: top,
  picture("networks", width: 84%, alt: "Two mesh networks, drawn as numbered nodes and links"),
  caption: [
    The paper draws neither of its networks. The first, with #num(small.links) links, is recovered from the paths in its
    tables. ARPANET, with #num(arpanet.nodes) nodes and #num(arpanet.links) links, is the copy of Topology Bench @bench, by
    Matzner and others, that comes with XLRON @xlron.
  ],
) <networks>

= Readings

A _reading_ is our choice where the paper is silent or unclear. Four such places matter.

#let verdicts = results("verdicts")
#let violations = ("table_2_sound", "table_3_sound").map(name => one(verdicts, claim: name).ours)
#says(most(violations) == 0, "the printed designs are sound")

#topic("Networks and routes.", "02", "03") @networks shows the networks. We take a link as two one-way fibres, and a
request as one-way; so read, the designs that are printed pass our checker. The paper gives no rule for the ILP's
routes. We use the printed ones where there are any, and elsewhere the link-disjoint pair with the fewest hops.

#let factor = runs.first().link_load / runs.first().load
#let printed = column(given("table_6"), "link_load").dedup()
#let round-loads = printed.map(load => calc.round(load / factor / 10) * 10)
#let literal = column(where(results("load_axis"), axis: "literal"), "mean")
#let own-factor = arpanet.nodes * arpanet.at("mean hops") / arpanet.links
#says(least(literal) > 0.5, "the literal load axis blocks most requests")
#says(printed.zip(round-loads).all(((load, round)) => calc.abs(load - factor * round) <= 0.5), "the loads are round")

#topic("The paper's axis.", "09") The paper plots a link load $(N h slash E) rho$, for $N$ nodes, $E$ links and $h$ hops
on average, and defines $rho$ as the Erlangs offered to each node. That cannot be meant: it would block
#percents(literal) of the requests, at and around the point where the paper blocks 1%. The printed values give a clue.
They are #listed(printed) in Table 6, which is #num(factor, digits: 2) times #listed(round-loads), and $N h slash E$ is
#num(own-factor, digits: 2) on our ARPANET. So we offer those round numbers of Erlangs to the _whole network_, and say
when a number is on the paper's axis instead. The small difference between the two factors suggests that the authors'
ARPANET was not quite ours.

#topic("The search for backups.", "05", "09") Algorithm 1 asks for $b$ backups that have room. One may look at the $b$
shortest routes and no others, or go on past full routes until $b$ are found. The next section tries a third way.

#topic("The primary's wavelength.", "05", "09") The paper names no rule. One may take the first wavelength that fits,
as is common, or the emptiest, as the paper does for backups.

Two combinations fit nothing. *The study's reading* searches on, among the
#json("reading.json").backup_pool shortest routes, and takes the emptiest wavelength. *The defaults* of our library
use a fixed list and the first fit. The study's reading keeps every stated parameter and fits no number, but it was
*selected*: we chose it among many after seeing their results. Its main runs use fresh seeds, which removes the luck of
the draw but does not turn its agreement with the paper into a prediction.
#says(json("reading.json").wavelength_rule == "most-free", "the study's reading takes the emptiest wavelength")
