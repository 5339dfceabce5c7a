declare module 'railroad-diagrams' {
  export interface Track {
    toString(): string;
  }
  const railroad: {
    Diagram(...items: Track[]): Track;
    Sequence(...items: Track[]): Track;
    Choice(straight: number, ...items: Track[]): Track;
    Optional(item: Track): Track;
    ZeroOrMore(item: Track, separator?: Track): Track;
    OneOrMore(item: Track): Track;
    Terminal(text: string): Track;
    NonTerminal(text: string): Track;
  };
  export default railroad;
}
