export const birds = `bird |~ flies
bird |~ has_wings
penguin -> bird
penguin |~ !flies
robin -> bird
? robin |~ flies
? penguin |~ has_wings
`;

/** Each kind is a bird. The even ones do not fly, which puts 2,500 rules at rank 1. */
export function tenThousandRules(): string {
  const lines = ["? k2 |~ !flies", "bird |~ flies"];
  for (let i = 1; i <= 5000; i++) {
    lines.push(`k${i} -> bird`, i % 2 ? `k${i} |~ t${i}` : `k${i} |~ !flies`);
  }
  return lines.join("\n") + "\n";
}
