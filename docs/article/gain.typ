#import "layout.typ": *
#import "numbers.typ": *

= When does it gain, and what does it save?

#let (ours, widest) = ("the study's reading", "the widest search")
#let everywhere = results("gain_survey") + results("gain_test")
#let gains(reading) = column(where(everywhere, reading: reading), "gain")
#let losers(reading) = where(everywhere, reading: reading).filter(row => row.gain_high < 0)
#let worst = losers(ours).sorted(key: row => row.gain).first()
#says(losers(widest) == (), "no network clearly loses under the widest search")
#says(least(gains(widest)) < 5 and most(gains(widest)) > 90, "the gain runs from none to nearly all")

#topic("The gain is no constant.", "11") We measured it on #num(gains(ours).len()) networks: those of SNDlib @sndlib and
of the Topology Zoo @zoo, read through TopoHub @topohub and trimmed of links that cannot be protected, and regular ones
such as a torus. Each ran at the load where full protection blocks about 1%. Under the widest search, with nothing
fitted, ratio 0.5 removes #span(gains(widest))% of that blocking, with a median of #num(median(gains(widest)))%, and no
network clearly loses. Under the study's reading the median is #num(median(gains(ours)))%, and #word(losers(ours).len())
networks clearly lose, the fully meshed #worst.network by #num(-worst.gain)%. So those losses belong to one reading, and
probably not to the authors' algorithm.

#let cause(switch, network) = one(results("loss_causes"), network: network, switch: switch)
#let signed(row) = (if row.mean > 0 { "+" }) + interval(row, digits: 1) + "%"
#let cure = "a full backup first"
#says(cause("none", "germany50").low > 0, "ratio 0.5 raises blocking on germany50 under the study's reading")
#says(("germany50", worst.network).all(name => cause(cure, name).mean <= 0), "the cure removes both losses")

Their cause is that the guarantee also tells a search for short routes when to stop. At ratio 1 a large request walks
past busy routes. At ratio 0.5 it stops there, and takes room that later primaries need. On germany50, with routes by
km, that changes the blocking by #signed(cause("none", "germany50")). Looking for a full backup first gives
#signed(cause(cure, "germany50")), and cures #worst.network too.

#figure(
  placement: auto,
  picture("gain_survey", width: 100%, alt: "The gain against the share: most networks lie near the diagonal"),
  caption: [
    A point for each SNDlib and regular network, with 95% intervals, for the mix 3:3:4. On the diagonal, the gain equals
    the share.
  ],
) <survey>

#let score = one(results("gain_test_score"), reading: widest)
#let forecasts = where(results("gain_rivals"), reading: widest)
#let from-the-map = forecasts.filter(row => row.forecast != "the share" and "Zoo" not in row.forecast)
#let torus = one(everywhere, network: "torus 5 × 5", reading: ours)
#says(score.within_10 < 0.9 * score.networks, "the share misses the accuracy that we had claimed")
#says(from-the-map.all(row => row.excess_low > 0), "the share forecasts better than the map")
#says(torus.gain_low > torus.share_high, "a torus gains more than its share")
#says(
  where(results("gain_limits"), case: "minimum backups").all(row => row.gain_low > 2 * row.share),
  "the share misleads with minimum backups",
)

#topic("One run gives a rough guide.", "11") A lower guarantee mainly rescues requests that found a primary but no
backup. Call the part of the blocking at ratio 1 that is of this kind the _share_ (@survey). On the
#num(score.networks) Zoo networks, which played no part in finding the rule, it misses the widest search's gain by
#interval(one(forecasts, forecast: "the share")) points on average, against #span(column(from-the-map, "mean")) for
lines fitted to a network's size, degree and path length. But we had claimed that nine gains in ten would lie within 10
points, and only #num(score.within_10) did. Nor is the share a bound. Under the study's reading a torus has a share of
#num(torus.share)% and gains #num(torus.gain)%, and if backups reserve only the _minimum_ that was promised, the share
misleads entirely.

#let loads = results("what_it_saves")
#let networks = column(loads, "network").dedup()
#let both = (
  own: ("Algorithm 1", "widest search"),
  pool: ("one pool", "widest, one pool"),
  minimum: ("minimum backups", "widest, minimum backups"),
)
#let extra(designs) = results("what_it_saves_gain").filter(row => row.design in designs)
#let shown(rows) = percents(column(rows, "mean").map(value => value / 100))
#let saved = where(results("what_it_saves_capacity"), measure: "backup saved (%)").filter(row => row.design in both.own)
#let reached(designs) = percents(
  where(loads, ratio: 0.5).filter(row => row.design in designs).map(row => row.mean / row.fluid_limit),
)
#says(most(column(saved, "high")) < 1, "Algorithm 1 saves next to no backup bandwidth")
#says(most(column(extra(both.pool), "mean")) < least(column(extra(both.own), "mean")), "a pool leaves little of it")
#says(results("what_it_saves_packing").all(row => row.low > 0), "a pool at ratio 1 carries more than ratio 0.5")
#says(loads.all(row => row.high < row.fluid_limit and row.status == "optimal"), "every design is under the fluid limit")

#topic("Algorithm 1 saves next to no capacity.", "19") The paper argues that smaller backups need less capacity. But on
#word(networks.len()) networks at 1% blocking, under the study's reading and the widest search alike, its backups are
only #span(column(saved, "mean"), digits: 1)% smaller than full ones. It helps mainly by fitting a backup into a
_fragment_ of a wavelength. Ratio 0.5 carries #shown(extra(both.own)) more load, but if each fibre is one pool of
capacity, only #shown(extra(both.pool)) remains (@saves). Minimum backups do save capacity, and carry
#shown(extra(both.minimum)) more. Fragments cost more than partial protection wins back: with full protection, a pool
carries #shown(results("what_it_saves_packing")) more than Algorithm 1 does at ratio 0.5. Algorithm 1 reaches only
#reached(both.own) of the _fluid limit_, a linear program's bound on every policy with dedicated backups on these routes.

#figure(
  placement: auto,
  wide(picture("what_it_saves", width: 100%, alt: "The load that eight designs carry, under the fluid limit")),
  caption: [
    The load at which 1% of the _bandwidth_ is blocked, with 95% intervals. The first five designs follow the study's
    reading. The step between a design's two bars is the extra load that partial protection brings.
  ],
) <saves>
