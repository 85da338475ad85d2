# What made the stored results. A test holds the versions to constraints.txt.
hardware: two cores of a virtual AMD EPYC under Linux
minutes: 11
versions:
  Python: "3.11"
  Pyomo: "6.11.0"
  highspy: "1.16.1"
  numba: "0.68.1"
  numpy: "2.4.6"
  networkx: "3.6.1"
