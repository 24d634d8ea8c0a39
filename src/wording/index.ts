export { catalogueOf, type Language, languages } from './catalogue.js';
export { type DescribeRuleOptions, describeRule } from './describe-rule.js';
