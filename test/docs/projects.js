// The projects behind the samples that examples/ does not give.
export const COMPARISONS = {
  'order.test.js': `
test('formats', () => expect('12,50\\u00a0€').toBe('12,50 €'));
test('pays', () => {
  const dispatch = jest.fn();
  for (let at = 0; at < 25; at++) dispatch(at === 11 ? { type: 'paid', cents: 499 } : { type: 'tick', at });
  expect(dispatch).toHaveBeenCalledWith({ type: 'paid', cents: 500 });
});`,
};

export const LOGGED_CRASH = {
  'server.js': `exports.handle = (page) => { try { return page.layout.name; } catch (error) { console.error(error); return 500; } };`,
  'pages.test.js': `test.each([200, 201])('answers %i', (status) => expect(require('./server.js').handle({})).toBe(status));`,
};
