"""The colours and dashes of every figure."""

#: Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, SKY, GREEN = "#0072B2", "#56B4E9", "#009E73"
ORANGE, RED, PURPLE = "#E69F00", "#D55E00", "#CC79A7"
INK, GREY, PALE = "#222222", "#777777", "#e3e3e3"
WATER, CONCRETE, GROUND = "#bfe0f4", "#c9c9c4", "#e9dfcd"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY)
DASHES = ("-", "--", "-.", ":")
