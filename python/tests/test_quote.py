import pandas as pd

import freightbid


def test_frames_are_quoted_as_their_files_are(checkout):
    files = {
        name: checkout / "examples/carrier-export" / f"{name}.csv"
        for name in ["loads", "offers", "trucks", "booked"]
    }
    frames = {name: pd.read_csv(path) for name, path in files.items()}
    mine = freightbid.command("import", frames["loads"], output_dir="mine")

    def quote(given):
        return freightbid.quote(given["offers"], imported=mine, fleet=given["trucks"], booked=given["booked"])

    quotes = quote(frames)
    assert quotes.equals(quote(files))
    assert quotes["load_id"].to_pylist() == frames["offers"]["Load #"].tolist()
    assert set(quotes["feasible"].to_pylist()) == {True, False}
