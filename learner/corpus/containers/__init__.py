"""Files that hold tables in a binary form: spreadsheets and Parquet. Each is given as TSV."""
