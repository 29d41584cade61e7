package grammar

// deepest is well within a web worker's stack, which Chromium's runs out of at about 500.
const deepest = 200
