"""Writes cohort.csv in the forms that haven cannot: floats, big-endian, strL and xlsx. Needs pandas and openpyxl."""
import openpyxl
import pandas as pd

d = pd.read_csv("cohort.csv", parse_dates=["visit"])
stata = d.astype({"age": "float32", "income": "float32", "score": "float32", "sex": "category", "wave": "int8", "id": "int16"})
options = dict(write_index=False, convert_dates={"visit": "tc"})
stata.to_stata("cohort-114.dta", version=114, **options)
stata.to_stata("cohort-114-big-endian.dta", version=114, byteorder=">", **options)
stata.to_stata("cohort-117.dta", version=117, convert_strl=["town"], **options)
stata.to_stata("cohort-118.dta", version=118, convert_strl=["town"], **options)
stata.to_stata("cohort-119-strl.dta", version=119, convert_strl=["town"], **options)
stata.to_stata("cohort-118-big-endian.dta", version=118, byteorder=">", **options)

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active.append(["The data are on the next sheet."])
sheet = book.create_sheet("Data")
sheet.append(["A made-up cohort"])
sheet.append([])
sheet.append(list(d.columns))
for row in d.astype({"alive": bool}).itertuples(index=False):
    sheet.append([None if pd.isna(cell) else cell for cell in row])
book.save("cohort.xlsx")

book.copy_worksheet(sheet).title = "Draft"
book["Draft"]["J4"] = "#DIV/0!"
book["Draft"]["J5"] = "=1+1"
book.save("two-sheets.xlsx")
