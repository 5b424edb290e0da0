"""Each mix design's footprint, cradle to gate. They are estimates: nothing here feeds a credit.

A run keeps only the quantities (records/). They are priced when someone asks, for the period that is asked (sql/).
"""
