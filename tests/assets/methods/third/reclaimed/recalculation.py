def emissions(records, prices):
    rows = records.production[records.production["mix"] == "reclaimed"]
    yield "baseline", rows, 50 * rows["produced"]
    yield "project", rows, 400 * rows["bitumen"]
