"""Whether an answer is right. Drawing cases, marking and feedback all ask that, so it lies below them."""
