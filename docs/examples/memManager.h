/* Stands in for the header that a course gives its students. */
void outputBins(void);
