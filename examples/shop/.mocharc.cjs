module.exports = { spec: 'mocha', timeout: 300, reporter: process.env.STOCK ? 'spec' : 'failsite/mocha' };
