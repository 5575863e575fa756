export default { format: ['failsite/cucumber'] };
