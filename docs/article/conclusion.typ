#import "layout.typ": *
#import "numbers.typ": *

= Limits

- *We cannot know what the authors ran.* Our checks show that the simulator follows our understanding of the paper. The
  exact chains are tiny, and they and the second simulator share that understanding. No verdict concerns the shape of a
  printed curve.
- *Intervals cover chance and nothing else.* The choice of reading, and a single link of the network, move the results
  by far more than any ± above.
- *Selection leaves a mark.* Our reading of the paper's axis, the study's reading, the explanation, the
  changed tests and the priced policy were all chosen after seeing results. Language models wrote the study and this
  text, and drew up the claims and their tolerances.
- *The model is the paper's.* Arrivals are Poisson and uniform over pairs, links fail one at a time, and light does not
  degrade. Beyond the survey, our added simulations rest on a few networks, and mostly on one mix of sizes. We
  put no price on converters or pools.

= Conclusion

The paper's main results stand on its own networks. Partial protection saves equipment, fits traffic that full
protection cannot, and lowers blocking. Its simulated numbers are, for the most part, those of a program that nearly
always finds a full backup where there is one. One more word in step 4 would have told us how.

The capacity that the paper promises is saved only if backups take just their guarantee, and customers then feel every
cut. Before giving up any protection, try packing the wavelengths, or sharing the backups, and keep a partial backup as
the last resort. And whoever measures a new protection scheme should state the wavelength rule and the search for
backups, and enter the textbook rule as a rival.

#let machine = yaml("machine.yml")

#topic[Code, and reproducing this article.] The code is the repository _partial-protection_, under the MIT licence. This
article is its file `figures/article.pdf`, and has no other home. There, `make reproduce` runs the notebooks, which write
`figures/`, and then typesets these pages from that folder and the paper's values in `data/`. No result is typed in, and
the build stops if a statement in words no longer holds. The stored results took about #machine.minutes minutes on
#machine.hardware, with #listed(machine.versions.pairs().map(((name, version)) => name + " " + version)).
`constraints.txt` lists every version.
