"""The transcribed tables, and the words that the parts of the record share."""

from hydrolib.record.record import printed_tables

LAST_DIGIT = "The study cuts the last digit short, or rounds it twice."
table = printed_tables(__file__)
