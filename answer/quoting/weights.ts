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
  /** Of a few words only. Such a sentence is near to any question that holds one of them, and says little. */
  fragment: -0.3,
};

/** How sentences are gathered around the best one. */
export const EXCERPT = {
  /** A further sentence must be worth this share of the best one. */
  worthAdding: 0.75,
  /** Running text reads better than scattered sentences, and a point is often explained right after it is made. */
  follows: 0.3,
  precedes: 0.05,
  /** A sentence that needs the one before it costs more room. */
  leansBack: 0.08,
};

/** Two sentences this alike say the same. */
export const REPEAT_COSINE = 0.85;
