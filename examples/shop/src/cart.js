export function total(lines) {
  return lines.reduce((sum, line) => sum + cents(line), 0);
}

function cents(line) {
  return line.price.cents;
}

export const reserve = async (sku) => ({ sku });

// The payment service never answers.
export const charge = () => new Promise(() => {});
