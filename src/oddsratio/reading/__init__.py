"""What a file's cells mean: its header, layout, codings, summary rows and counts."""
