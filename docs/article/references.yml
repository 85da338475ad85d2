paper:
  type: article
  title: On Partial Protection in Groomed Optical WDM Mesh Networks
  author: ["Fang, Jing", "Sivakumar, Mahesh", "Somani, Arun K.", "Sivalingam, Krishna M."]
  date: 2005
  parent:
    type: proceedings
    title: International Conference on Dependable Systems and Networks (DSN)
journal:
  type: misc
  title: Design and analysis of partial protection mechanisms in groomed optical WDM mesh networks
  author: ["Sivakumar, Mahesh", "Fang, Jing", "Sivalingam, Krishna M.", "Somani, Arun K."]
  date: 2008
qop:
  type: article
  title: "Quality of protection (QoP): a quantitative unifying paradigm to protection service grades"
  author: ["Gerstel, O.", "Sasaki, G."]
  date: 2001
  page-range: 12-23
  parent: {type: proceedings, title: Proc. SPIE OptiComm}
multipath:
  type: article
  title: Analysis and algorithms for partial protection in mesh networks
  author: ["Kuperman, Greg", "Modiano, Eytan", "Narula-Tam, Aradhana"]
  date: 2014
  parent: {type: periodical, title: J. Opt. Commun. Netw., volume: 6, issue: 8}
availability:
  type: article
  title: Network protection with multiple availability guarantees
  author: ["Kuperman, Greg", "Modiano, Eytan", "Narula-Tam, Aradhana"]
  date: 2012
  page-range: 6241-6246
  parent: {type: proceedings, title: Proc. IEEE ICC}
baselines:
  type: article
  title: "Reinforcement learning for dynamic resource allocation in optical networks: hype or hope?"
  author: ["Doherty, Michael", "Matzner, Robin", "Sadeghi, Rasoul", "Bayvel, Polina", "Beghelli, Alejandra"]
  date: 2025
  page-range: D1-D17
  parent: {type: periodical, title: J. Opt. Commun. Netw., volume: 17, issue: 9}
fluid:
  type: article
  title: Provably near-optimal LP-based policies for revenue management in systems with reusable resources
  author: ["Levi, Retsef", "Radovanović, Ana"]
  date: 2010
  page-range: 503-507
  parent: {type: periodical, title: Operations Research, volume: 58, issue: 2}
kaufman:
  type: article
  title: Blocking in a shared resource environment
  author: "Kaufman, J. S."
  date: 1981
  page-range: 1474-1481
  parent: {type: periodical, title: IEEE Trans. Commun., volume: 29, issue: 10}
flexnetsim:
  type: misc
  title: "Flex Net Sim: A Lightly Manual"
  author: ["Falcón, Felipe", "España, Gonzalo", "Bórquez-Paredes, Danilo"]
  date: 2021
  publisher: arXiv:2105.02762
sndlib:
  type: report
  title: SNDlib 1.0 – Survivable Network Design Library
  author: ["Orlowski, Sebastian", "Pióro, Michał", "Tomaszewski, Artur", "Wessäly, Roland"]
  date: 2007
  publisher: Zuse Institute Berlin, ZIB-Report 07-15
zoo:
  type: article
  title: The Internet Topology Zoo
  author: ["Knight, Simon", "Nguyen, Hung X.", "Falkner, Nickolas", "Bowden, Rhys", "Roughan, Matthew"]
  date: 2011
  page-range: 1765-1775
  parent: {type: periodical, title: IEEE J. Sel. Areas Commun., volume: 29, issue: 9}
topohub:
  type: web
  title: TopoHub
  author: "Jurkiewicz, Piotr"
  url: https://github.com/piotrjurkiewicz/topohub
bench:
  type: web
  title: Topology Bench
  url: https://github.com/TopologyBench/topologybench.github.io
xlron:
  type: web
  title: XLRON
  url: https://github.com/micdoh/XLRON
pyomo:
  type: web
  title: Pyomo
  url: https://www.pyomo.org
highs:
  type: web
  title: HiGHS
  url: https://github.com/ERGO-Code/HiGHS
