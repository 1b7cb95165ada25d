"""Whether a lowpass's polyphase row is unimodular, so that a non-redundant bank exists."""
