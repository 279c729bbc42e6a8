// A TypeScript type → the JSON Schema (2020-12) of what JSON.stringify makes of its values.
// Objects stay open, because fields may be added within a version.
import { ElementFlags, SymbolFlags, TypeFlags } from 'typescript/sync';

const is = (type, flags) => (type.flags & flags) !== 0;
const membersOf = (type) => (type.isUnionType() ? type.getTypes() : [type]);
const presentIn = (type) => membersOf(type).filter((member) => !is(member, TypeFlags.Undefined));
const distinct = (schemas) => [...new Map(schemas.map((one) => [JSON.stringify(one), one])).values()];
const anyOf = (schemas) => (schemas.length === 1 ? schemas[0] : { anyOf: schemas });

/** Only the fixed start of a template is kept: `G${string}` is `^G`. */
const patternOf = (templates) =>
  `^(${templates.map(({ texts }) => texts[0].replace(/[^\w -]/g, '\\$&')).join('|')})`;

export class Schemas {
  /** Those of the types that have a name, which the others refer to. */
  named = {};
  #names = new Map();
  #checker;

  constructor(checker) {
    this.#checker = checker;
  }

  /** `where` names the type in an error. */
  of(type, where) {
    const symbol = this.#nameOf(type);
    if (!symbol) return this.#shape(type, where);
    if (!this.#names.has(type.id)) {
      let name = symbol.name;
      for (let count = 2; name in this.named; count++) name = `${symbol.name}${count}`;
      this.#names.set(type.id, name);
      // The name is taken first, for a type that holds itself.
      this.named[name] = {};
      this.named[name] = this.#described(this.#shape(type, name), symbol);
    }
    return { $ref: `#/components/schemas/${this.#names.get(type.id)}` };
  }

  #nameOf(type) {
    if (!is(type, TypeFlags.Object | TypeFlags.UnionOrIntersection)) return undefined;
    const alias = type.getAliasSymbol();
    if (alias) return type.getAliasTypeArguments().length === 0 ? alias : undefined;
    return type.isClassOrInterface() ? type.getSymbol() : undefined;
  }

  #described(schema, symbol) {
    const description = this.#checker.getDocumentationCommentOfSymbol(symbol).replace(/\s+/g, ' ');
    return description ? { ...schema, description } : schema;
  }

  #shape(type, where) {
    if (is(type, TypeFlags.Unknown | TypeFlags.Any)) return {};
    if (is(type, TypeFlags.Never)) return { not: {} };
    if (is(type, TypeFlags.Null)) return { type: 'null' };
    if (is(type, TypeFlags.String)) return { type: 'string' };
    if (is(type, TypeFlags.Number)) return { type: 'number' };
    if (type.isLiteralType()) return { type: typeof type.value, const: type.value };
    if (type.isTemplateLiteralType()) return { type: 'string', pattern: patternOf([type]) };
    if (type.isUnionType()) return this.#union(type, where);
    // A branded number is a number.
    const plain = type.isIntersectionType() && type.getTypes().find((part) => !is(part, TypeFlags.Object));
    if (plain) return this.of(plain, where);
    if (type.isTupleType()) return this.#tuple(type, where);
    if (this.#checker.isArrayType(type))
      return { type: 'array', items: this.of(this.#checker.getTypeArguments(type)[0], `${where}[]`) };
    if (is(type, TypeFlags.Object | TypeFlags.Intersection) && type.getCallSignatures().length === 0)
      return this.#object(type, where);
    throw new Error(`${where} is ${this.#checker.typeToString(type)}, which JSON cannot carry.`);
  }

  #union(type, where) {
    // The compiler flattens `Cause | null`, but remembers how it was written.
    const origin = type.getOrigin();
    const members = presentIn(origin?.isUnionType() ? origin : type);
    const words = members.filter((one) => one.isStringLiteralType());
    const truths = members.filter((one) => one.isBooleanLiteralType());
    const templates = members.filter((one) => one.isTemplateLiteralType());
    const groups = [
      [words, () => ({ type: 'string', enum: words.map(({ value }) => value) })],
      [truths, () => ({ type: 'boolean' })],
      [templates, () => ({ type: 'string', pattern: patternOf(templates) })],
    ].filter(([group]) => group.length > 1);
    const others = members
      .filter((one) => !groups.some(([group]) => group.includes(one)))
      .sort((a, b) => is(a, TypeFlags.Null) - is(b, TypeFlags.Null));
    return anyOf(
      distinct([...groups.map(([, make]) => make()), ...others.map((one) => this.of(one, where))]),
    );
  }

  #tuple(type, where) {
    const { elementFlags, fixedLength } = type.getTarget();
    const items = this.#checker.getTypeArguments(type).map((item) => this.of(item, `${where}[]`));
    const minItems = elementFlags.filter((flags) => flags & ElementFlags.Required).length;
    const rest = items.slice(fixedLength);
    const sizes = { type: 'array', minItems, ...(rest.length === 0 && { maxItems: fixedLength }) };
    if (distinct(items).length === 1) return { ...sizes, items: items[0] };
    return {
      ...sizes,
      prefixItems: items.slice(0, fixedLength),
      ...(rest.length > 0 && { items: anyOf(rest) }),
    };
  }

  #object(type, where) {
    const fields = type.getProperties().flatMap((symbol) => {
      const own = this.#checker.getTypeOfSymbol(symbol);
      const present = presentIn(own);
      if (present.length === 0) return [];
      const isOptional =
        (symbol.flags & SymbolFlags.Optional) !== 0 || present.length < membersOf(own).length;
      const schema = this.#described(this.of(own, `${where}.${symbol.name}`), symbol);
      return { name: symbol.name, isOptional, schema };
    });
    const indexes = type.getIndexInfos();
    const values = distinct(indexes.map(({ valueType }) => this.of(valueType, `${where}.*`)));
    const keys = indexes.map(({ keyType }) => keyType);
    const required = fields.filter(({ isOptional }) => !isOptional).map(({ name }) => name);
    const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
    const alike = distinct(Object.values(properties));
    // Such as figures by service, which a program wants as a map.
    if (type.isMappedType() && fields.length > 1 && required.length === 0 && alike.length === 1)
      return {
        type: 'object',
        propertyNames: { enum: Object.keys(properties) },
        additionalProperties: alike[0],
      };
    const isPatterned =
      fields.length === 0 && keys.length > 0 && keys.every((key) => key.isTemplateLiteralType());
    return {
      type: 'object',
      ...(fields.length > 0 && { properties }),
      ...(required.length > 0 && { required }),
      ...(isPatterned && { propertyNames: { pattern: patternOf(keys) } }),
      ...(values.length > 0 && { additionalProperties: anyOf(values) }),
    };
  }
}
