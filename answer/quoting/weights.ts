/** What makes a sentence worth quoting. Chosen on the samples' questions and half of the corpus's. */
export const SENTENCE_WEIGHTS = {
  /** The learned chance that people would mark it as key. */
  key: 0.6,
  /** Its cosine to the question. */
  likeness: 0.8,
  /** Its cosine to the mean of all candidates: what several answers agree on. */
  centrality: 0.4,
  /** Its share of the question's terms. */
  terms: 0.3,
  /** Its share of those terms that the thread's own title lacks: the detail that is asked for. */
  detail: 0.5,
};

/** Two sentences this alike say the same. */
export const REPEAT_COSINE = 0.85;
