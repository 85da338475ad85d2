#import "layout.typ": *

= Related work

#topic[Less than full protection.] The paper builds on _quality of protection_, in which a customer buys a probability
of being protected @qop; it grades the bandwidth instead. Its authors later published a longer version @journal, whose
admission algorithm also prevents contention for backups. That version may settle some of our readings. Kuperman,
Modiano and Narula-Tam guarantee a fraction of each demand by spreading it over several paths, and find the cheapest
capacities with a linear program @multipath. They also bound the time for which a demand is degraded @availability.
Their savings are in planned capacity, with flows that can be split. Ours are measured on whole connections.

#topic[Baselines and bounds.] Doherty and others rebuilt five studies of learned routing in optical networks, and found
that simple, well-tuned heuristics beat the published policies @baselines. We too find that the simplest rival accounts
for most of a policy's lead. A linear program on mean traffic is a known bound for loss networks @fluid; our fluid limit
applies it to pairs of paths.

#topic[What we read.] We read the paper in full. Of the other works in this section, and of @kaufman @flexnetsim @sndlib
@zoo, we saw only the abstract or the opening lines. Software and data are cited by their own pages.
