"""What the methods' second calculations share: pandas frames of the records, and a factor look-up of their own.

Nothing here reads a table that the ledger's SQL makes. Throughout, NaN is an amount that the records or the factors
leave unknown: it adds nothing here, as it makes no line there.
"""
