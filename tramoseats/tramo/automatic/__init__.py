"""The automatic choice of transformation, calendar variables, orders and outliers.

The method is that of Gómez and Maravall (2001), with the later steps that the 2014 notes on TRAMO+ describe (sections
1.2.6 to 1.2.9). Where neither gives a constant, it is the one that reproduces the decisions of JDemetra+ 2.2.5.
`procedure` puts the steps in order. A root is always an inverse root, and polynomials are 1 + c₁B + ..., so the
coefficient -1 is a unit root.
"""
