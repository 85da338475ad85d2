#import "layout.typ": *
#import "numbers.typ": *

= Costs and rivals

#let (full, half) = (1, 0.5).map(ratio => one(results("germany50_saving"), ratio: ratio))
#says(half.wavelength_links < full.bound, "the static saving on germany50 is proved")
#says(full.status == "feasible" and half.status == "feasible", "neither design for germany50 is proved optimal")
#let by-ratio = results("cost_of_protection_second_network").sorted(key: row => row.ratio)
#let searches = results("more_routes_second_network")
#let two-routes = most(column(where(searches, routes: 2), "bound"))
#let best = searches.sorted(key: row => row.wavelength_links).first()
#let curve = results("cost_of_protection")
#let floor = one(curve, ratio: 0).wavelength_links
#let flat-to = most(column(where(curve, wavelength_links: floor), "ratio"))
#says(curve.all(row => row.ratio > flat-to or row.wavelength_links == floor), "the cost of Experiment I is flat")
#says(flat-to > 0.5, "the size of a backup hardly matters on Experiment I")
#says(by-ratio.windows(2).all(((low, high)) => low.wavelength_links < high.bound), "each step on nobel-us costs more")
#says(best.wavelength_links < two-routes, "other routes beat any design on the shortest pairs")

#topic("The static saving carries over.", "11", "14") On Experiment I, every ratio from 0 to #flat-to costs the same
#num(floor) wavelength-links: under light traffic, once a backup's path is lit, its size hardly matters. On nobel-us,
with the shortest disjoint pair of routes for each request, our designs light
#listed(column(by-ratio, "wavelength_links")) at ratios #listed(column(by-ratio, "ratio")), and lower bounds prove that
each step costs more. It matters which two routes a request gets. At ratio #best.ratio no design on the shortest pairs
goes below #num(two-routes), but choosing each two from #word(best.routes) candidates gives #num(best.wavelength_links).
On germany50 our designs light #num(full.wavelength_links) at ratio 1 and #num(half.wavelength_links) at 0.5. Neither is
proved optimal, but no fully protected design on these routes can light fewer than #num(full.bound).

#let lost(case) = one(results("fibre_cuts_arpanet"), case: case)
#says(results("fibre_cuts_arpanet").all(row => row.at("below guarantee") == 0), "no single cut breaks a guarantee")
#says(lost("minimum backups").low > 10 * lost("the study's reading").high, "minimum backups lose far more in a cut")

#topic("What a cut costs.", "13") The paper cuts no link. We cut each in turn, in snapshots of ARPANET at ratio
0.5, and no guarantee breaks. The connections that are hit lose #interval(lost("the study's reading"), digits: 1)% of
their bandwidth. They owe that to the generosity of Algorithm 1 and not to the guarantee: if backups reserve only the
minimum, they lose #interval(lost("minimum backups"), digits: 1)%.

#let carried(network, scheme) = one(results("shared_backups_networks"), setting: network, scheme: scheme)
#let networks = column(results("shared_backups_networks"), "setting").dedup().filter(name => "defaults" not in name)
#let beats(first, second) = networks.filter(name => carried(name, first).low > carried(name, second).high)
#let (for-minimum, for-shared) = (beats("minimum at 0.5", "shared, full"), beats("shared, full", "minimum at 0.5"))
#says(beats("shared, full", "Algorithm 1 at 0.5") == networks, "sharing carries more than Algorithm 1 at ratio 0.5")
#says(("shared, full", "minimum at 0.5").all(rival => beats("both", rival) == networks), "both together carry most")
#says(for-minimum != () and for-shared != (), "the network decides between minimum and shared backups")

#topic("Sharing and partial protection do best together.", "16") The obvious rival, which the paper sets aside, is to
let backups share capacity when no single cut can need them together. On all #word(networks.len()) networks that we
tried, sharing carries more load than the study's reading at ratio 0.5, and gives up no protection against one cut
(@schemes). Whether minimum backups at ratio 0.5 carry more still depends on the network: they do on
#word(for-minimum.len()), and carry less on #listed(for-shared). Shared minimum backups carry the most on all.

#let tabled = ("ARPANET", "ten-node", "NSFNET", "pdh")
#let entry(network, name) = one(results("contest_load"), network: network, entry: name)
#let scheme(name) = tabled.map(network => interval(carried(network, name), digits: 1))
#let policy(name) = tabled.map(network => interval(entry(network, name), digits: 1))

#figure(
  placement: auto,
  ruled(
    columns: (1fr, auto, ..tabled.map(_ => auto)),
    align: (left, left, ..tabled.map(_ => right)),
    ([Scheme], [Kept after a cut], ..tabled),
    (
      ([Algorithm 1, ratio 1], [all], scheme("neither")),
      ([Algorithm 1, ratio 0.5], [half or more], scheme("Algorithm 1 at 0.5")),
      ([Minimum backups, ratio 0.5], [half], scheme("minimum at 0.5")),
      ([Shared backups, ratio 1], [all], scheme("shared, full")),
      ([Shared minimum backups, ratio 0.5], [half], scheme("both")),
      ([Widest search, ratio 1], [all], policy("full, widest")),
      ([Textbook rule, ratio 1], [all], policy("textbook, full")),
      ([Priced policy (selected), ratio 1], [all], policy("priced, full")),
    ),
  ),
  caption: [
    The load in Erlangs at which 1% of the requests are blocked, for the mix 3:3:4. All rows but the last three follow the
    study's reading. The runs are shorter than those of @blocking.
  ],
) <schemes>

#let compared(name) = where(results("contest_gain"), counted: "requests", comparison: name)
#let usual(name) = compared(name).filter(row => row.network in tabled.slice(0, 3))
#let lead(name) = percents(column(usual(name), "mean").map(value => value / 100))
#let on-pdh(name) = one(compared(name), network: "pdh")
#let oc12(name) = one(results("contest_fairness"), entry: name, measure: "blocking_oc12")
#says(usual("textbook over the best").all(row => row.low > 0), "the textbook rule beats Algorithm 1 on three networks")
#says(on-pdh("textbook over widest").high < 0, "the textbook rule is behind the widest search on pdh")
#says(compared("priced over textbook").all(row => row.low > 0), "pricing adds to the textbook rule")
#says(oc12("textbook, full").low > oc12("full, study's").high, "OC-12 pays")

#topic("The textbook rule can beat Algorithm 1.", "15") Algorithm 1 puts each backup on the emptiest wavelength, and so
breaks up the large gaps. The textbook rule takes the shortest routes with room, and the first wavelength that fits.
With every connection fully protected, it carries #lead("textbook over widest") more load than the widest search on
ARPANET, the ten-node network and NSFNET, and #lead("textbook over study's") more than the study's reading. A _priced_
policy that we selected on ARPANET, which charges a path for its hops, its crowding and the number of its wavelength,
adds only #lead("priced over textbook") there. But on the densely meshed pdh the textbook rule is
#interval(on-pdh("textbook over widest"), digits: 1, scale: -1)% behind the widest search. And on ARPANET it blocks more
of the OC-12 requests.
