// Makes the lists of names and of ordinary words that protection reads.
