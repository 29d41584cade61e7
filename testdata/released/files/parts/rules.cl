signature
bird,penguin,flies

conditionals
birds{
(flies|bird), (!flies|penguin)
}
