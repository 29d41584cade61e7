defeasible(bird,flies).
classical(penguin,bird).
defeasible(penguin,-flies).
