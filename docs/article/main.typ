#import "layout.typ": *
#import "numbers.typ": *

#show: article.with(
  title: "[Re] On Partial Protection in Groomed Optical WDM Mesh Networks",
  author: "The partial-protection contributors",
)

#text(9pt, quiet, smallcaps[Replication / Optical networks])
#block(above: 1.1em, below: 1.3em, par(justify: false, leading: 0.9em, text(20pt, weight: "bold")[
  #text(accent)[\[Re\]] On Partial Protection in Groomed \ Optical WDM Mesh Networks
]))
The partial-protection contributors \
#text(9pt, quiet)[A report that comes with the study's code. It has not been peer reviewed or published.]

// Each statement of the abstract is guarded in the section that gives its evidence.
#let links(ratio) = num(one(results("experiment_1"), ratio: ratio, source: "tighter model").wavelength_links)
#let widest = one(results("gain_summary"), reading: "the widest search")
#let factor = one(results("load_factors"), reading: "explanation").load_factor
#let crossings = where(results("explanation"), reading: "explanation").filter(row => row.quantity.starts-with("1%"))
#let advice = results("planner_advice")

#block(fill: accent.lighten(94%), inset: 10pt, above: 1.3em, text(10pt)[
  #topic[Abstract.] In 2005, Fang, Sivakumar, Somani and Sivalingam proposed that an optical network should guarantee
  each connection a backup for only part of its bandwidth. We rebuild their study from the text alone, and find that its
  simulated numbers point to a detail that it leaves open: their program seems to have sought the _widest_ backup route,
  and not a short one. With that, and the loads multiplied by a fitted #num(factor, digits: 3), we recover the bandwidth
  that it leaves unprotected, and 1% blocking at #listed(column(crossings, "mean").map(num)) against its
  #listed(column(crossings, "paper")). This explanation was selected after seeing results, it misses one class of
  requests, and a rival fits as well. With nothing fitted, the main simulated trends reproduce, and we prove the paper's
  #links(1) and #links(0.6) wavelength-links optimal.

  We then ask when partial protection pays. On #num(widest.networks) other networks, halving the guarantee removes a
  median of #num(widest.median_gain)% of the blocking under the widest search, but anything from none to nearly all. With
  short backups it can add to the blocking. The algorithm saves next to no capacity; it helps mainly by fitting backups
  into fragments of wavelengths. On most networks a planner does better with the textbook rule, shortest routes and
  first fit, and a partial backup only as a last resort. On #num(advice.len()) networks that we had not seen, our advice
  carried a median of #num(median(column(advice, "over_widest")))% more load than the widest search at half protection.
]) <abstract>

#include "method.typ"
#include "explanation.typ"
#include "results.typ"
#include "verdicts.typ"
#include "gain.typ"
#include "beyond.typ"
#include "advice.typ"
#include "related.typ"
#include "conclusion.typ"

#heading(numbering: none)[References]

#set text(9pt)
#set par(justify: false)
#bibliography("references.yml", title: none, style: "ieee")
