#import "layout.typ": *
#import "numbers.typ": *

= Advice for a planner

#let advice = results("planner_advice")
#let score(choice) = one(results("planner_score"), choice: choice)
#let (ours, textbook) = ("our advice", "always the textbook rule").map(score)
#let typical(name, digits: 0) = num(median(column(advice, name)), digits: digits)
#let paying = column(where(results("planner_test") + results("planner_rules"), rule: "textbook rule, last resort"), "partial")
#let torus = results("planner_rules").filter(row => row.network.starts-with("torus"))
#let on-torus(rule) = one(torus, rule: rule).erlangs
#says(ours.within_3 >= 0.9 * ours.networks, "the advice passes its test")
#says(calc.abs(ours.worst_percent) < calc.abs(textbook.worst_percent), "the exception limits the worst case")

#topic("Which rule to take.", "15", "12") We compared the widest search and the textbook rule, each with full backups and
with half a backup as a _last resort_, for a request that would otherwise be blocked. Our advice is the textbook rule
with the last resort. The exception is a network with 3.5 or more links at the average node, on which the widest
search's share is under 10%: there, take the widest search with full backups.

We then tested that on #num(ours.networks) networks and on seeds that had played no part in finding it. It came within
3% of the best of the four rules on #num(ours.within_3). At 1% blocking it carries a median of #typical("over_widest")%
more load than the widest search at ratio 0.5, and #typical("over_study")% more than the study's reading. The last
resort itself adds #span(column(advice, "last_resort"))%, with a median of #typical("last_resort")%. A median of
#typical("partial", digits: 1)% of the connections pay for that with a partial backup, and at most
#num(ceiled(most(paying)))% on any network that we tried.

The advice fails near a share of 10%, and was #num(calc.abs(ours.worst_percent))% behind the best rule in its worst test.
On a torus, which helped to form it, another rule carries
#percent(most(column(torus, "erlangs")) / on-torus("widest search") - 1) more. The exception rests on few networks.
Without it, the textbook rule is near the best on #num(textbook.within_3) of the #num(textbook.networks), but loses
#num(calc.abs(textbook.worst_percent))% on one.
